"""Wave loads on a hull, and its motions."""
