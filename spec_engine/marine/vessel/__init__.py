"""A vessel, its spaces and its loading conditions, and what can be measured without floating it."""
