format: 1
shared:
  - &no_more
    ask: {applet: $applet, call: add-entry, text: X}
    expect: {result: ToolkitException.REGISTRY_ERROR}
  - &all_and_no_more
    - ask: {applet: $applet, call: install-report}
      expect: {result: ok, count: $entries}
    - *no_more

cases:
  - id: CRRN14-count
    title: As many calls of initMenuEntry() work as were declared, and the next throws
    covers: [CRRN14]
    for: {entries: [1, 2, 3, 8, 9, 17]}
    steps:
      - each: {applet: first}
        steps:
          - {install: &declare {applet: $applet, toolkit: {text: 1, menu: $entries}}, setup: true}
          - *all_and_no_more

  - id: CRRN14-none
    title: With no entry declared, the first call throws
    covers: [CRRN14]
    setup:
      - install:
          applet: first
          toolkit: {text: 16, menu: 0}
          probe: {calls: {call: add-entry, text: X}}
    steps:
      - ask: {applet: first, call: install-report}
        expect: {result: ToolkitException.REGISTRY_ERROR}
      - {<<: *no_more, each: {applet: first}}
      - menu: []

  - id: CRRN14-in-install
    title: The count holds during install(), and each entry shows
    covers: [CRRN14]
    setup:
      - install:
          applet: first
          toolkit: {menu: 3}
          probe: {entries: false, calls: {call: add-entry, text: A, times: 4}}
    steps:
      - ask: {applet: first, call: install-report}
        expect: {results: [ok, ok, ok, ToolkitException.REGISTRY_ERROR]}
      - menu: [A, A, A]

  - id: CRRN14-used-up
    title: Neither a reset nor a disabled entry gives an entry back
    covers: [CRRN14]
    setup:
      - install: {applet: first, toolkit: {menu: [{id: $id.1}, {id: $id.2}]}}
      - menu: [first, first.2]
    steps:
      - each: {applet: first}
        steps:
          - reset
          - *no_more
          - {ask: {applet: first, call: disable-entry, id: $id.1}, setup: true}
          - *no_more

  - id: CRRN14-per-instance
    title: Each instance keeps its own count, also over a reset
    covers: [CRRN14]
    setup:
      - install: *declare
        each: &counts [{applet: a, entries: 2}, {applet: b, entries: 1}, {applet: c, entries: 3}]
      - reset
    steps:
      - {steps: *all_and_no_more, each: *counts}
