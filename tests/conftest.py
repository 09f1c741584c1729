import os
import sys
from pathlib import Path

BUILD = Path(os.environ.get("ISPH", Path(__file__).resolve().parents[1] / "build" / "isph")).resolve().parent
sys.path.insert(0, str(BUILD / "python"))
