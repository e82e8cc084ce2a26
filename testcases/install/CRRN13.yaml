format: 1
shared:
  - &too_long {result: ToolkitException.ALLOWED_LENGTH_EXCEEDED}
  - &without_entries {entries: false}

cases:
  - id: CRRN13-new-entry
    title: A text of the installed length is taken, and one byte more throws
    covers: [CRRN13]
    for: {limit: [1, 2, 15, 16, 17, 64]}
    setup:
      - install: {applet: first, toolkit: {text: $limit, menu: 2}, probe: *without_entries}
    steps:
      - each: {text: [A, B]}
        steps:
          - ask: {applet: first, call: add-entry, text: $text, length: $limit + 1}
            expect: *too_long
          - ask: {applet: first, call: add-entry, text: $text, length: $limit}
      - menu: [{text: A, length: $limit}, {text: B, length: $limit}]

  - id: CRRN13-changed-entry
    title: The same limit holds when the text is changed
    covers: [CRRN13]
    for: {limit: [1, 8, 40]}
    setup:
      - install: {applet: first, toolkit: {text: $limit, menu: [{id: $id.1, text: A}]}}
      - menu: [A]
    steps:
      - ask: {applet: first, call: change-entry, id: $id.1, text: B, length: $limit + 1}
        expect: *too_long
      - menu: [A]
      - ask: {applet: first, call: change-entry, id: $id.1, text: C, length: $limit}
      - menu: [{text: C, length: $limit}]

  - id: CRRN13-zero
    title: A limit of 0 allows no text
    covers: [CRRN13]
    setup:
      - install: {applet: first, toolkit: {text: 0, menu: 1}, probe: *without_entries}
    steps:
      - ask: {applet: first, call: add-entry, text: A}
        expect: *too_long

  - id: CRRN13-large
    title: Limits and lengths from 128 up are not taken as negative
    covers: [CRRN13]
    for:
      - {limit: 16, excess: 128}
      - {limit: 16, excess: 255}
      - {limit: 127, excess: 128}
      - {limit: 128, excess: 129}
      - {limit: 254, excess: 255}
    setup:
      - install: {applet: first, toolkit: {text: $limit, menu: 1}, probe: *without_entries}
    steps:
      - ask: {applet: first, call: add-entry, text: A, length: $excess}
        expect: *too_long
      - ask: {applet: first, call: add-entry, text: A, length: 16}

  - id: CRRN13-long-text
    title: A long text within the limit is not called too long
    covers: [CRRN13]
    for: [{limit: 127, length: 127}, {limit: 128, length: 128}, {limit: 255, length: 129}]
    setup:
      - install: {applet: first, toolkit: {text: $limit, menu: 1}, probe: *without_entries}
    steps:
      # Beside other applets' entries, the menu as a whole may have no room for it.
      - ask: {applet: first, call: add-entry, text: A, length: $length}
        expect: {result: [ok, ToolkitException.REGISTRY_ERROR]}

  - id: CRRN13-in-install
    title: The limit holds during install() too
    covers: [CRRN13]
    steps:
      - install:
          applet: first
          toolkit: {text: 5, menu: 1}
          probe:
            entries: false
            calls: [{call: add-entry, text: A, length: 6}, {call: add-entry, text: A, length: 5}]
        setup: true
      - ask: {applet: first, call: install-report}
        expect: {results: [ToolkitException.ALLOWED_LENGTH_EXCEEDED, ok]}

  - id: CRRN13-per-instance
    title: Each instance keeps its own limit, also over a reset
    covers: [CRRN13]
    setup:
      - install: {applet: $applet, toolkit: {text: $limit, menu: 1}, probe: *without_entries}
        each: &limits [{applet: a, limit: 9}, {applet: b, limit: 4}, {applet: c, limit: 12}]
      - reset
    steps:
      - each: *limits
        steps:
          - ask: {applet: $applet, call: add-entry, text: A, length: $limit + 1}
            expect: *too_long
          - ask: {applet: $applet, call: add-entry, text: A, length: $limit}
