import pandas
import xylem

with xylem.open("plays.xpack") as plays:
    lines = pandas.DataFrame(plays.query("//line[@by != $who]", {"who": "Ghost"}))
    hits = pandas.DataFrame(plays.search("ghost", in_="//line", limit=5))
print(lines.merge(hits, on=["doc", "label"])[["label", "text"]].to_csv(index=False), end="")
