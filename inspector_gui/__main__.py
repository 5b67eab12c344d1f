from inspector_gui.cli import main

raise SystemExit(main())
