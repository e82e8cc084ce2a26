format: 1
shared:
  - &holder {applet: holder, toolkit: {menu: [{id: $id.1}]}}
  - &refused
    - install: &wants {applet: first, toolkit: {menu: [{id: $id.1}]}}
      expect: {sw: error}
    - absent: first
  - &free_after_deletion
    - {delete: holder, setup: true}
    - install: *wants
    - menu: [{text: first, id: $id.1}]

cases:
  - id: CRRC4-taken
    title: An identifier that another applet has is refused, and stays with that applet
    covers: [CRRC4]
    for:
      - {name: lowest, item: $id.1}
      - {name: 64th, item: $id.64}
      - {name: highest, item: $id.last}
    setup:
      - install: {applet: holder, toolkit: {menu: [{id: $item}]}}
      - menu: [{text: holder, id: $item}]
    steps:
      # Twice, since undoing the first attempt might free the identifier.
      - install: {applet: first, toolkit: {menu: [{id: $item}]}}
        expect: {sw: error}
        each: {attempt: [1, 2]}
      - absent: first
      - menu: [{text: holder, id: $item}]
      - choose: $item
      - fired: [holder]
      - install: {applet: first, toolkit: {menu: [{id: $id.2}]}}

  - id: CRRC4-place
    title: It is found in any entry of either list, and the other entries are not kept
    covers: [CRRC4]
    for:
      - {name: first, entries: [{id: $id.3}, {id: $id.5}, {id: 00}]}
      - {name: middle, entries: [{id: $id.5}, {id: $id.2}, {id: 00}]}
      - {name: last, entries: [{id: $id.5}, {id: 00}, {id: $id.1}]}
    setup:
      - install: {applet: holder, toolkit: {menu: [{id: $id.1}, {id: $id.2}, {id: $id.3}]}}
      - install: {applet: newer, toolkit: {menu: [{id: $id.4}]}}
      - &mended
        - install: {applet: first, toolkit: {menu: [{id: $id.5}, {id: 00}]}}
        - ask: {applet: first, call: install-report}
          expect: {results: [$id.5, $auto.1]}
      - delete: first
    steps:
      - install: {applet: first, toolkit: {menu: $entries}}
        expect: {sw: error}
      - absent: first
      - *mended

  - id: CRRC4-not-selectable
    title: An applet that is not yet selectable holds its identifier
    covers: [CRRC4]
    setup: [{install: {<<: *holder, selectable: false}}]
    steps: [*refused, *free_after_deletion]

  - id: CRRC4-locked
    title: A locked applet holds its identifier
    covers: [CRRC4]
    setup: [{install: *holder}, {lock: holder}]
    steps: *refused

  - id: CRRC4-disabled
    title: A disabled entry holds its identifier
    covers: [CRRC4]
    setup: [{install: *holder}, {ask: {applet: holder, call: disable-entry, id: $id.1}}]
    steps: [*refused, *free_after_deletion]

  - id: CRRC4-not-yet-added
    title: An identifier is held from the install on, before its entry is added
    covers: [CRRC4]
    setup: [{install: {<<: *holder, probe: {entries: false}}}]
    steps: [*refused, *free_after_deletion]

  - id: CRRC4-reset
    title: An identifier is still held after a reset, and is free after deletion
    covers: [CRRC4]
    setup: [{install: *holder}, reset]
    steps: [*refused, *free_after_deletion]

  - id: CRRC4-twice
    title: One command may not ask for an identifier twice
    covers: [CRRC4]
    for:
      - {name: adjacent, entries: [{id: $id.1}, {id: $id.1}]}
      - {name: apart, entries: [{id: $id.1}, {id: $id.2}, {id: $id.1}]}
      - {name: later, entries: [{id: $id.1}, {id: $id.2}, {id: $id.2}]}
    setup:
      - install: &distinct {applet: first, toolkit: {menu: [{id: $id.1}, {id: $id.2}]}}
      - delete: first
    steps:
      - install: {applet: first, toolkit: {menu: $entries}}
        expect: {sw: error}
      - absent: first
      - install: *distinct

  - id: CRRC4-not-selectable-asks
    title: A taken identifier is refused with P1 04 too
    covers: [CRRC4]
    setup: [{install: *holder}]
    steps:
      - install: {<<: *wants, selectable: false}
        expect: {sw: error}
      - absent: first

  - id: CRRC4-free-again
    title: Each identifier of a deleted applet is free again
    covers: [CRRC4]
    # No other case uses these, so a card that never frees one still has them here.
    setup:
      - install: {applet: holder, toolkit: &unused {menu: [{id: $id.90}, {id: $id.91}]}}
      - delete: holder
    steps:
      - install: {applet: first, toolkit: *unused}
      - menu: [{id: $id.90}, {id: $id.91}]
