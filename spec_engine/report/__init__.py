"""An outcome as a terminal summary, JSON or a report; and the pages made from the definitions.

`document` composes a report's content, `plotting` draws its pictures, and `formats` writes it. `introspection`
describes the program and a spec. The modules beside them hold the wording and the choice of cases that
all outputs share.
"""
