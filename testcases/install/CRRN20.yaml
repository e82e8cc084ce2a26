format: 1
cases:
  - id: CRRN20-receipt-due
    title: A weak packet is rejected with status 0A when a receipt is due
    covers: [CRRN20]
    needs: minimum-spi1
    for:
      - {name: always, msl: 02, spi1: 00, spi2: 01}
      - {name: on-error, msl: 02, spi1: 00, spi2: 02}
      - {name: by-submit, msl: 02, spi1: 00, spi2: 21}
      - {name: not-ciphered, msl: 06, spi1: 02, spi2: 01}
      - {name: not-ciphered-on-error, msl: 06, spi1: 02, spi2: 0A}
      - {name: no-counter, msl: 12, spi1: 06, spi2: 19}
    setup:
      - install: {applet: first, toolkit: {msl: 01 $msl}}
    steps:
      - packet: {to: first, spi1: $spi1, spi2: $spi2}
        expect: {receipt: {rel5: 0A, other: [0A, none]}}
      - fired: []

  - id: CRRN20-no-receipt-due
    title: A weak packet is rejected in silence when no receipt is due
    covers: [CRRN20]
    needs: minimum-spi1
    for: [{msl: 02, spi1: 00}, {msl: 06, spi1: 02}]
    setup:
      - install: {applet: first, toolkit: {msl: 01 $msl}}
    steps:
      - packet: {to: first, spi1: $spi1, spi2: 00}
        expect: {receipt: none}
      - fired: []

  - id: CRRN20-only-the-weak
    title: A rejection does not spill over to the next packet
    covers: [CRRN20]
    needs: minimum-spi1
    setup:
      - install: {applet: first, toolkit: {msl: 0102}}
      - packet: {to: first, spi1: 00}
    steps:
      - packet: first
        expect: {receipt: 00}
      - fired: [first]
