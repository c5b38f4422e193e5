"""Draw scenarios.png from the demo: `bycatch demo DIR && python docs/images/scenarios.py DIR`."""

import io
import sys
from pathlib import Path

from PIL import Image

from bycatch.outputs.release import open_release
from bycatch.outputs.report.plotting import report_style
from bycatch.outputs.report.scenarios import scenarios_section
from bycatch.workspace import Workspace

with open_release(Workspace.at(sys.argv[1]), public=False) as release, report_style():
    part = scenarios_section(release).charts[-1]
    figure, png = part.draw(), io.BytesIO()
    species = part.caption.partition(":")[0]
    figure.legends[0].set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)
    figure.text(0.018, 1.06, f"{species}: total dead by year", size=13, weight="bold")
    figure.text(0.018, 1.015, release.settings["note"], color="#9c2a00")
    figure.text(
        0.5, -0.04, "Solid bars are dead discards, pale bars post-release deaths.", ha="center"
    )
    figure.savefig(png, dpi=140, bbox_inches="tight", pad_inches=0.15)
Image.open(png).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(
    Path(__file__).with_suffix(".png"), optimize=True
)
