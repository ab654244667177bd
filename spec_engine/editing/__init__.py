"""For those who write specs: the formatter and the language server.

`formatting` lays a spec out. `server` speaks to an editor: it keeps a `document_index` of each open spec, and answers
from that with `completion` and `hover`. A `place` is the number of a character in the text.
"""
