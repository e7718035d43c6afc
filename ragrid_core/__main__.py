import sys

from ragrid_core.command.main import main

sys.exit(main())
