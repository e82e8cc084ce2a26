format: 1
shared:
  - &guarded {applet: first, toolkit: {msl: 0102}}
  - &weak_is_stopped
    - packet: {to: first, spi1: 00}
    - fired: []
  - &sufficient_arrives
    - packet: first
    - fired: [first]

cases:
  - id: CRRN19-each-packet
    title: A weak packet does not trigger the applet and a sufficient one does, in any order
    covers: [CRRN19]
    needs: minimum-spi1
    setup: [{install: *guarded}]
    steps: [*weak_is_stopped, *sufficient_arrives, *weak_is_stopped, *weak_is_stopped]

  - id: CRRN19-lasts
    title: The check is still made after a reset, or a change of state
    covers: [CRRN19]
    needs: minimum-spi1
    setup:
      - install: {<<: *guarded, selectable: false}
      - make-selectable: first
    steps:
      - *weak_is_stopped
      - reset
      - *weak_is_stopped
      - {steps: [{lock: first}, {unlock: first}], setup: true}
      - *weak_is_stopped
      - *sufficient_arrives

  - id: CRRN19-any-form
    title: The check does not depend on the packet's size or on its receipt
    covers: [CRRN19]
    needs: minimum-spi1
    for:
      - {name: no-receipt, form: {spi2: 00}}
      - {name: receipt-on-error, form: {spi2: 02}}
      - {name: receipt-by-submit, form: {spi2: 21}}
      - {name: concatenated, form: {data: 00*180}}
    setup: [{install: *guarded}]
    steps:
      - packet: {to: first, spi1: 00, <<: $form}
      - fired: []
      - packet: {to: first, <<: $form}
      - fired: [first]

  - id: CRRN19-every-tar
    title: The check guards each TAR of the applet
    covers: [CRRN19]
    needs: [minimum-spi1, tar-list]
    setup:
      - install: {applet: first, toolkit: {msl: 0102, tars: [$tar.1, $tar.2]}}
      - packet: {tar: $tar.2}
      - fired: [first]
    steps:
      - {packet: {tar: $tar, spi1: 00}, each: {tar: [$tar.1, $tar.2]}}
      - fired: []

  - id: CRRN19-authenticated
    title: A packet with a right checksum is still held to the level
    covers: [CRRN19]
    needs: minimum-spi1
    setup:
      - install: {applet: first, toolkit: {msl: 0106}}
    steps:
      - packet: {to: first, spi1: 02}
      - fired: []
      - packet: {to: first, spi1: 06}
      - fired: [first]
