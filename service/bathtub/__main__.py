import sys

from bathtub.cli.app import main

sys.exit(main())
