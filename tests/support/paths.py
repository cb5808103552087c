from pathlib import Path

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
FIRST = ROOT / "examples" / "fablewood-2023.pdf"
SECOND = ROOT / "examples" / "fablewood-2025.pdf"
PROJECT = ROOT / "examples" / "project.toml"
BLOCK, BUILD_UPS = ROOT / "examples" / "block.toml", ROOT / "examples" / "build-ups.csv"

KLH_2012, KLH_2022 = "ETA-06/0138@2012-09-10", "UKTA-0836-22/0028@2022-02-16"
FABLEWOOD_2023, FABLEWOOD_2025 = "ETA-99/0001@2023-03-01", "ETA-99/0001@2025-06-02"
