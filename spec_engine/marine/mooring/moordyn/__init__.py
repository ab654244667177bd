"""Reading a mooring from a MoorDyn input file. `reader` puts the parts together.

`sections` cuts the text into sections and rows, and `tables` checks a section's headings. `line_types`, `points`,
`lines` and `options` each read their own section, and `doubts` says what was left out.
"""
