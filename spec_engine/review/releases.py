"""The earlier releases, and how a result that one of them made can be told from one that only says so."""

from collections.abc import Iterator

from attrs import frozen

from spec_engine.report.formats.json_records import ResultRecord
from spec_engine.review.stored import Data


@frozen(kw_only=True)
class Release:
    version: str
    later_keys: tuple[str, ...]
    """The keys of a result, of its checks and of their requirements that only later releases write."""
    pack_digests: str
    """How the SHA-256 of each of its rule packs starts."""

    @property
    def order(self) -> tuple[int, ...]:
        return order_of(self.version)


def order_of(version: str) -> tuple[int, ...]:
    """The numbers of a version, which sort as the releases do."""
    return tuple(map(int, version.split(".")))


_DIGEST_LENGTH = 12
RELEASES = (
    Release(
        version="0.1.0",
        later_keys=("graph", "uses", "shown_in", "overrides", "strict", "reservations"),
        pack_digests="e50b0dd705a9 5e304558133d",
    ),
    Release(
        version="0.2.0",
        later_keys=("strict", "reservations"),
        pack_digests=(
            "4b11dd591d91 018154ae8efb e8ea1cda4190 619519f8acdc 6691b5a43623 cb4e19f0266b a1e18ff322ea 2f5d82a1b34d "
            "0996f54dc2f5 55610e047a36 bf150a004561 046e296f34dc 8e48c0e83196 cdb0619e1d69 e876772a7674 c406d306dda6 "
            "6808c58098a3 ad320541edc0 2714e7666eed f6c4b334085c fda6623d72d7 5c069e38b273 5e304558133d 486b41aaa76e "
            "1cfc09c5e6f0 459e9d7ff526 bd37d744277c 04d778b5f80d 53c5acbcfe9a 4f2ba1f3b9cc "
        ),
    ),
)


def claimed_release(result: ResultRecord) -> Release | None:
    """The earlier release that a result says it was made with, if it is one of these."""
    return next((release for release in RELEASES if release.version == result.versions["mspec"]), None)


def later_keys_in(data: Data, release: Release) -> Iterator[str]:
    """A remark on each key in a result that this release cannot have written."""
    holders = [data, *data["checks"]]
    for check in data["checks"]:
        holders += check["requirements"]
    for key in release.later_keys:
        if any(key in holder for holder in holders):
            yield f'it has the key "{key}"'


def foreign_packs_in(result: ResultRecord, release: Release) -> Iterator[str]:
    """A remark on each rule pack that a result uses and that cannot be shown to be this release's."""
    for pack in result.rule_packs:
        if pack.sha256[:_DIGEST_LENGTH] not in release.pack_digests.split():
            yield f'its rule pack "{pack.path}" is not that release\'s'
    paths = {pack.path for pack in result.rule_packs}
    for rule in dict.fromkeys(check.rule or "" for check in result.checks if check.shipped):
        pack_name = rule.rpartition(".")[0]
        if pack_name.replace(".", "/") + ".mspec" not in paths:
            yield f"it names no rule pack for {rule}"
