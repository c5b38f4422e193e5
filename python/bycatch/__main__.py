import sys

from bycatch.cli import main

sys.exit(main())
