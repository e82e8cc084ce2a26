format: 1
shared:
  - &sound {applet: first, toolkit: {menu: [{id: $id.1}, {id: 00}, {id: $id.last}]}}
  - &sound_works
    - install: *sound
    - &as_asked {menu: [{id: $id.1}, {id: $auto.1}, {id: $id.last}]}
    - delete: first
  - &refused
    - install: {applet: first, toolkit: {menu: $entries}}
      expect: {sw: error}
    - absent: first
    - install: *sound
    - *as_asked

cases:
  - id: CRRP6-value
    title: An identifier from 80 up is refused
    covers: [CRRP6]
    for: {item: [80, 81, C0, FE, FF]}
    setup: *sound_works
    steps:
      - {steps: *refused, each: [{entries: [{id: $item}]}]}

  - id: CRRP6-place
    title: It is refused in any entry of the list, and the others are not kept
    covers: [CRRP6]
    for:
      - {name: first, entries: [{id: F0}, {id: $id.1}, {id: 00}]}
      - {name: middle, entries: [{id: $id.1}, {id: F0}, {id: $id.last}]}
      - {name: last, entries: [{id: $id.1}, {id: 00}, {id: $id.last}, {id: F0}]}
    setup: *sound_works
    steps: *refused

  - id: CRRP6-unused
    title: It is refused even if the applet never adds the entry, or is not made selectable
    covers: [CRRP6]
    for:
      - {name: no-entry, how: {probe: {entries: false}}}
      - {name: not-selectable, how: {selectable: false}}
    steps:
      - install: {applet: first, toolkit: {menu: [{id: F0}]}, <<: $how}
        expect: {sw: error}
      - absent: first
      - install: {applet: first, toolkit: {menu: [{id: $id.last}]}, <<: $how}
