"""`cvcheck verify`."""

from argparse import Namespace

from cvcheck.base.files import Files, read_bytes
from cvcheck.base.language import localise
from cvcheck.cli.common import print_json, print_lines
from cvcheck.rendering.formats.json import joint_data, loosening_data
from cvcheck.rendering.formats.text import describe_loosening, summary
from cvcheck.submission.archive import LARGEST
from cvcheck.submission.verifying import AUTHORSHIP, verify


def run_verify(options: Namespace) -> int:
    files, result = verify(read_bytes(Files().source(options.package), LARGEST), options.package, options.plugin)
    if options.format == "json":
        joints = [joint_data(joint) for joint in result.joints]
        looser = loosening_data(result.looser)
        print_json(
            verdict=result.verdict, verified=True, files=files, looser=looser, note=localise(AUTHORSHIP), joints=joints
        )
    else:
        print_lines(
            [
                f"Verified: {files} files match their hashes, and every check is reproduced.",
                localise(AUTHORSHIP),
                *(f"Looser than this cvcheck's built-in rules: {describe_loosening(each)}" for each in result.looser),
                f"{localise(result.headline)} on {result.date}: {summary(result)}",
            ]
        )
    return result.exit_status
