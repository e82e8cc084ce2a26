format: 1
shared:
  - &automatic {applet: $applet, toolkit: {menu: [{id: 00}]}}
  - &a_b_c {install: *automatic, each: {applet: [a, b, c]}}

cases:
  - id: CRRN18-sequence
    title: Identifier 00 gets the free values from 80 in turn, also over a reset
    covers: [CRRN18]
    steps:
      - *a_b_c
      - menu: [{text: a, id: $auto.1}, {text: b, id: $auto.2}, {text: c, id: $auto.3}]
      - reset
      - {install: *automatic, each: {applet: d}}
      - menu: [{id: $auto.1}, {id: $auto.2}, {id: $auto.3}, {text: d, id: $auto.4}]
      - choose: $auto.2
      - fired: [{applet: b, item: $auto.2}]

  - id: CRRN18-one-command
    title: Several entries of one command get different values
    covers: [CRRN18]
    steps:
      - install: {applet: first, toolkit: {menu: [{id: 00}, {id: $id.1}, {id: 00}, {id: 00}]}}
      - menu: [{text: first, id: $auto.1}, first.2,
               {text: first.3, id: $auto.2}, {text: first.4, id: $auto.3}]

  - id: CRRN18-gap
    title: The value that a deletion has freed is taken first
    covers: [CRRN18]
    for:
      - {name: first, gone: a, freed: $auto.1}
      - {name: middle, gone: b, freed: $auto.2}
      - {name: last, gone: c, freed: $auto.3}
    setup: [*a_b_c, {delete: $gone}]
    steps:
      - install: {applet: new, toolkit: {menu: 2}}
      - ask: {applet: new, call: install-report}
        expect: {results: [$freed, $auto.4]}

  - id: CRRN18-two-gaps
    title: Of two gaps the lower is taken, whichever came last
    covers: [CRRN18]
    for: [{earlier: a, later: b}, {earlier: b, later: a}]
    setup: [*a_b_c, {delete: $earlier}, {delete: $later}]
    steps:
      - {install: *automatic, each: {applet: new}}
      - ask: {applet: new, call: install-report}
        expect: {result: $auto.1}

  - id: CRRN18-hidden-holder
    title: A value is not free while an applet that is not selectable has it
    covers: [CRRN18]
    setup:
      - install: {applet: hidden, selectable: false, toolkit: {menu: 1}}
    steps:
      - {install: *automatic, each: {applet: new}}
      - ask: {applet: new, call: install-report}
        expect: {result: $auto.2}

  - id: CRRN18-many
    title: The sequence goes on past sixteen values
    covers: [CRRN18]
    setup:
      - install: {applet: a, toolkit: {text: 1, menu: 8}}
      - install: {applet: b, toolkit: {text: 1, menu: 9}}
      - ask: {applet: b, call: install-report}
    steps:
      - ask: {applet: b, call: install-report}
        expect:
          results: [$auto.9, $auto.10, $auto.11, $auto.12, $auto.13, $auto.14, $auto.15,
                    $auto.16, $auto.17]

  - id: CRRN18-beside-named
    title: A value is free although the one without its top bit is taken
    covers: [CRRN18]
    setup:
      - install: {applet: named, toolkit: {menu: [{id: $id.1}, {id: $id.2}]}}
    steps:
      - install: {applet: new, toolkit: {menu: 3}}
      - ask: {applet: new, call: install-report}
        expect: {results: [$auto.1, $auto.2, $auto.3]}
