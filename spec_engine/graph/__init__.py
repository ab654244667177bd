"""Solver nodes, the networkx graph that orders them, and where they run and are kept.

An analysis describes its work as `Node`s, which are calls that have not been made yet. The `DependencyGraph` of an
evaluation holds them beside the spec's workings. The `Scheduler` takes their order from it, and runs each one once: in
this process, in a worker, or not at all if the `Cache` has its output.
"""
