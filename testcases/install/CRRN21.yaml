format: 1
shared:
  - &open {applet: open, toolkit: {msl: 0100}}
  - &signed {applet: signed, toolkit: {msl: 0102}}
  - &secret {applet: secret, toolkit: {msl: 0106}}

cases:
  - id: CRRN21-data
    title: The byte after the parameter is the level
    covers: [CRRN21]
    needs: minimum-spi1
    for:
      - {name: 00, accepted: [00, 02], rejected: []}
      - {name: 02, accepted: [02], rejected: [00]}
      - {name: 06, accepted: [06], rejected: [00, 02]}
      - {name: 12, accepted: [12], rejected: [02, 0A]}
    steps:
      - install: {applet: first, toolkit: {menu: 1, msl: 01 $name}}
      - reset
      - {packet: {to: first, spi1: $spi1, data: $spi1}, each: {spi1: $rejected}}
      - fired: []
      - each: {spi1: $accepted}
        steps: [{packet: {to: first, spi1: $spi1}}, {fired: [first]}]

  - id: CRRN21-per-instance
    title: Each instance has its own level
    covers: [CRRN21]
    needs: minimum-spi1
    for:
      - {name: rising, order: [*open, *signed, *secret]}
      - {name: falling, order: [*secret, *signed, *open]}
    steps:
      - {install: $applet, each: {applet: $order}}
      - {packet: {to: $to, spi1: $spi1}, each: {spi1: [00, 02, 06], to: [open, signed, secret]}}
      - fired: [open, open, signed, open, signed, secret]

  - id: CRRN21-installed-anew
    title: An instance that is installed anew has the new level
    covers: [CRRN21]
    needs: minimum-spi1
    for:
      - {name: lowered, old: 06, new: 02, fired: [first]}
      - {name: raised, old: 02, new: 06, fired: []}
    setup:
      - install: {applet: first, toolkit: {msl: 01 $old}}
      - delete: first
    steps:
      - install: {applet: first, toolkit: {msl: 01 $new}}
      - packet: {to: first, spi1: 02}
      - fired: $fired

  - id: CRRN21-before-tars
    title: The level is read rightly when a TAR list follows it
    covers: [CRRN21]
    needs: [minimum-spi1, tar-list]
    steps:
      - install: {applet: first, toolkit: {msl: 0102, tars: [$tar.1]}}
      - {packet: {to: first, spi1: $spi1, data: $spi1}, each: {spi1: [00, 02]}}
      - fired: [{applet: first, item: 02}]
