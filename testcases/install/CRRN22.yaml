format: 1
shared:
  - &unchecked
    - packet: {to: first, spi1: 00}
    - packet: first
    - fired: [first, first]

cases:
  - id: CRRN22-unsecured
    title: With an MSL of length 0, an unsecured packet triggers the applet
    covers: [CRRN22]
    for: {entries: [0, 2]}
    steps:
      # A card that reads on past CA finds the bytes of a strict level in C9.
      - install: {applet: first, toolkit: {menu: $entries, msl: ""}, c9: 011E011E}
      - *unchecked
      - reset
      - *unchecked

  - id: CRRN22-not-inherited
    title: With an MSL of length 0, no other instance's level applies
    covers: [CRRN22]
    needs: minimum-spi1
    setup:
      - install: {applet: older, toolkit: {msl: 0102}}
      - install: {applet: first, toolkit: {msl: 0102}}
      - delete: first
    steps:
      - install: {applet: first, toolkit: {msl: ""}}
      - *unchecked
      - {install: {applet: newer, toolkit: {msl: 0102}}, setup: true}
      - *unchecked

  - id: CRRN22-neighbours
    title: Neither the channel count before it nor the TAR list after it is taken for a level
    covers: [CRRN22]
    for:
      - {name: channels, toolkit: {channels: 2, msl: ""}}
      - {name: tar-list, toolkit: {msl: "", tars: [$tar.1]}}
    needs: $name
    setup:
      - {assume: $channels.declarable >= 2, when: {has: channels}}
    steps:
      - install: {applet: first, toolkit: $toolkit}
      - *unchecked
