import spec_engine

result = spec_engine.run("barge.mspec", set={"cargo_height": "4 m"})
assert result.verdict == "pass"
gm = result.value("intact[laden].gm", unit="m")
levers = result.to_pandas("intact[laden].table")
result.write_html("barge.html")

spec = spec_engine.loads("let depth = 6 m", base_dir=".")
assert spec.run(set={"depth": "7 m"}).value("depth") == 7
