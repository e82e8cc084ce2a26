format: 1
cases:
  - id: CRRN16-last
    title: Position 00 goes after the entries of all other applets
    covers: [CRRN16]
    # Falling identifiers, so that sorting by them gives another menu.
    steps:
      - install: {applet: $applet, toolkit: {menu: [{position: 0, id: $item}]}}
        each: [{applet: a, item: $id.3}, {applet: b, item: $id.2}, {applet: c, item: $id.1}]
      - menu: [others, a, b, c]
      - reset
      - menu: [others, a, b, c]

  - id: CRRN16-several
    title: Several entries at position 00 go last in their own order
    covers: [CRRN16]
    steps:
      - install: {applet: old, toolkit: {menu: [{position: 0}, {position: 0}]}}
      - install: {applet: new, toolkit: {menu: [{position: 0}, {position: 0}, {position: 0}]}}
      - menu: [others, old, old.2, new, new.2, new.3]

  - id: CRRN16-after-positions
    title: Position 00 goes last after entries that have positions, its applet's own too
    covers: [CRRN16]
    setup:
      - install: {applet: old, toolkit: {menu: [{position: 1}, {position: 2}]}}
      - menu: [old, old.2, others]
    steps:
      - install: {applet: new, toolkit: {menu: [{position: 1}, {position: 0}]}}
      - menu: [new, old, old.2, others, new.2]

  - id: CRRN16-after-deletion
    title: Position 00 does not fill the gap that a deletion has left
    covers: [CRRN16]
    steps:
      - install: {applet: $applet, toolkit: {menu: 1}}
        each: {applet: [a, b, c]}
      - {delete: a, setup: true}
      - install: {applet: new, toolkit: {menu: [{position: 0}]}}
      - menu: [others, b, c, new]

  - id: CRRN16-after-hidden
    title: Position 00 goes last also when an earlier entry is hidden
    covers: [CRRN16]
    setup:
      - install: {applet: hidden, toolkit: {menu: [{id: $id.1}]}}
      - ask: {applet: hidden, call: disable-entry, id: $id.1}
    steps:
      - install: {applet: old, toolkit: {menu: [{position: 0}]}}
      - install: {applet: new, toolkit: {menu: [{position: 0}]}}
      - menu: [others, old, new]
