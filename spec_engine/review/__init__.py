"""The reviewer's tools, which work on JSON results.

`stored` reads a result. `mspec diff` is `difference`, helped by `pairing` and `changes`. `mspec verify` is
`verification`, helped by `comparison`, and for an earlier release's result by `releases`, `corrections` and
`explaining`.
"""
