format: 1
cases:
  - id: CRRN17-granted
    title: A free identifier shows in the menu, and choosing it triggers that applet alone
    covers: [CRRN17]
    # On an empty card these are 01, 02, 10, 3F, 40 and 7F.
    for:
      - {name: lowest, item: $id.1}
      - {name: 2nd, item: $id.2}
      - {name: 16th, item: $id.16}
      - {name: 63rd, item: $id.63}
      - {name: 64th, item: $id.64}
      - {name: highest, item: $id.last}
    setup:
      - install: {applet: older, toolkit: {menu: 1}}
    steps:
      - install: {applet: first, toolkit: {menu: [{id: $item}]}}
      - {install: {applet: newer, toolkit: {menu: 1}}, setup: true}
      - menu: [older, {text: first, id: $item}, newer]
      - ask: {applet: first, call: install-report}
        expect: {result: $item}
      - choose: $item
      - fired: [{applet: first, event: menu-selection, item: $item}]

  - id: CRRN17-several
    title: Each entry gets its own identifier, and keeps it over a reset
    covers: [CRRN17]
    steps:
      - install: {applet: a, toolkit: {menu: [{id: $id.9}, {id: $id.1}, {id: $id.last}]}}
      - install: {applet: b, toolkit: {menu: [{id: $id.2}, {id: $id.8}, {id: $id.65}]}}
      - &as_asked
        - menu: [{text: a, id: $id.9}, {text: a.2, id: $id.1}, {text: a.3, id: $id.last},
                 {text: b, id: $id.2}, {text: b.2, id: $id.8}, {text: b.3, id: $id.65}]
        - {choose: $item, each: {item: [$id.1, $id.8, $id.last]}}
        - fired: [{applet: a, item: $id.1}, {applet: b, item: $id.8}, {applet: a, item: $id.last}]
      - reset
      - *as_asked

  - id: CRRN17-beside-automatic
    title: An identifier is granted after an automatic one that differs only in its top bit
    covers: [CRRN17]
    steps:
      - install: {applet: first, toolkit: {menu: [{id: 00}, {id: 00}, {id: $id.1}]}}
      - menu: [first, first.2, {text: first.3, id: $id.1}]

  - id: CRRN17-long-list
    title: The last entries of a long list get their identifiers too
    covers: [CRRN17]
    steps:
      - install:
          applet: first
          toolkit:
            text: 1
            menu: &nine [{id: $id.19}, {id: $id.18}, {id: $id.17}, {id: $id.16}, {id: $id.15},
                         {id: $id.14}, {id: $id.13}, {id: $id.12}, {id: $id.11}]
      - menu: *nine
