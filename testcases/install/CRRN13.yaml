# An applet shall add its entries during install() (TS 43.019, initMenuEntry), so these cases do.
format: 1
shared:
  - &too_long ToolkitException.ALLOWED_LENGTH_EXCEEDED
  - &report {applet: first, call: install-report}

cases:
  - id: CRRN13-new-entry
    title: A text of the installed length is taken, and one byte more throws
    covers: [CRRN13]
    for: {limit: [1, 2, 15, 16, 17, 33]}
    setup:
      - install:
          applet: first
          toolkit: {text: $limit, menu: 2}
          probe:
            entries: false
            calls:
              - {call: add-entry, text: X, length: $limit + 1}
              - {call: add-entry, text: A, length: $limit}
              - {call: add-entry, text: X, length: $limit + 1}
              - {call: add-entry, text: B, length: $limit}
    steps:
      - ask: *report
        expect: {results: [*too_long, ok, *too_long, ok]}
      - menu: [{text: A, length: $limit}, {text: B, length: $limit}]

  - id: CRRN13-changed-entry
    title: The same limit holds when the text is changed
    covers: [CRRN13]
    for: {limit: [1, 8, 40]}
    setup:
      - install: {applet: first, toolkit: {text: $limit, menu: [{id: $id.1, text: A}]}}
      - menu: [A]
    steps:
      - ask: {applet: first, call: change-entry, id: $id.1, text: B, length: $length}
        expect: {result: *too_long}
        each: {length: [$limit + 1, 128, 255]}
      - menu: [A]
      - ask: {applet: first, call: change-entry, id: $id.1, text: C, length: $limit}
      - menu: [{text: C, length: $limit}]

  - id: CRRN13-zero
    title: A limit of 0 allows no text
    covers: [CRRN13]
    setup:
      - install:
          applet: first
          toolkit: {text: 0, menu: 1}
          probe: {entries: false, calls: {call: add-entry, text: A}}
    steps:
      - {ask: *report, expect: {result: *too_long}}

  - id: CRRN13-large
    title: Limits and lengths from 128 up are not taken as negative
    covers: [CRRN13]
    for:
      - {limit: 16, excess: 128}
      - {limit: 16, excess: 255}
      - {limit: 127, excess: 128}
      - {limit: 128, excess: 129}
      - {limit: 254, excess: 255}
    steps:
      - install:
          applet: first
          toolkit: {text: $limit, menu: 1}
          probe:
            entries: false
            calls: [{call: add-entry, text: X, length: $excess}, {call: add-entry, text: Entry}]
      - {ask: *report, expect: {results: [*too_long, ok]}}

  - id: CRRN13-long-text
    title: A long text within the limit is not called too long
    covers: [CRRN13]
    for:
      - {limit: 64, length: 64}
      - {limit: 127, length: 127}
      - {limit: 128, length: 128}
      - {limit: 255, length: 129}
    setup:
      - install:
          applet: first
          toolkit: {text: $limit, menu: 1}
          probe: {entries: false, calls: {call: add-entry, text: A, length: $length}}
    steps:
      # Beside other applets' entries, the menu as a whole may have no room for it.
      - {ask: *report, expect: {result: [ok, ToolkitException.REGISTRY_ERROR]}}

  - id: CRRN13-per-instance
    title: Each instance keeps its own limit, also over a reset
    covers: [CRRN13]
    setup:
      - install: {applet: $applet, toolkit: {text: $limit, menu: [{id: $item}]}}
        each: &limits
          - {applet: a, limit: 9, item: $id.1}
          - {applet: b, limit: 4, item: $id.2}
          - {applet: c, limit: 12, item: $id.3}
      - reset
      - menu: [a, b, c]
    steps:
      - each: *limits
        steps:
          - ask: {applet: $applet, call: change-entry, id: $item, text: A, length: $limit + 1}
            expect: {result: *too_long}
          - ask: {applet: $applet, call: change-entry, id: $item, text: A, length: $limit}
