# SPI1 has three fields: integrity (bits 03), ciphering (04) and counter (18). A packet passes if
# each is at least the minimum's. Each row is one minimum, with every SPI1 sorted by that rule.
# A card need not take a packet that has no cryptographic checksum but is ciphered or counted, so
# those that should pass stand apart as `unsigned`, and are first tried on an applet without a level.
format: 1
shared:
  - &prepare
    - install: control
    - install: {applet: first, toolkit: {msl: 01 $name}}
    - each: {spi1: $unsigned}
      steps: [{packet: {to: control, spi1: $spi1}}, {fired: [control]}]
  - &sort
    - packet: {to: first, spi1: $spi1, data: $spi1}
      each: {spi1: $fails}
    - fired: []
      hint: The number after `packet` is the SPI1 that got through.
    - each: {values: [$passes, $unsigned]}
      steps:
        - each: {spi1: $values}
          steps: [{packet: {to: first, spi1: $spi1}}, {fired: [first]}]

cases:
  - id: MSL-FIELDS-minimum
    title: SPI1 is compared with the minimum field by field
    covers: [MSL-FIELDS]
    needs: minimum-spi1
    for:
      - {name: 00, passes: [00, 02, 06, 0A, 0E, 12, 16, 1A, 1E], unsigned: [04, 08, 0C, 10, 14, 18, 1C],
         fails: []}
      - {name: 01, passes: [02, 06, 0A, 0E, 12, 16, 1A, 1E], unsigned: [],
         fails: [00, 04, 08, 0C, 10, 14, 18, 1C]}
      - {name: 02, passes: [02, 06, 0A, 0E, 12, 16, 1A, 1E], unsigned: [],
         fails: [00, 04, 08, 0C, 10, 14, 18, 1C]}
      - {name: 03, passes: [], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C, 1E]}
      - {name: 04, passes: [06, 0E, 16, 1E], unsigned: [04, 0C, 14, 1C],
         fails: [00, 02, 08, 0A, 10, 12, 18, 1A]}
      - {name: 05, passes: [06, 0E, 16, 1E], unsigned: [],
         fails: [00, 02, 04, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 06, passes: [06, 0E, 16, 1E], unsigned: [],
         fails: [00, 02, 04, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 08, passes: [0A, 0E, 12, 16, 1A, 1E], unsigned: [08, 0C, 10, 14, 18, 1C],
         fails: [00, 02, 04, 06]}
      - {name: 09, passes: [0A, 0E, 12, 16, 1A, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0C, 10, 14, 18, 1C]}
      - {name: 0A, passes: [0A, 0E, 12, 16, 1A, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0C, 10, 14, 18, 1C]}
      - {name: 0C, passes: [0E, 16, 1E], unsigned: [0C, 14, 1C],
         fails: [00, 02, 04, 06, 08, 0A, 10, 12, 18, 1A]}
      - {name: 0D, passes: [0E, 16, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 0E, passes: [0E, 16, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 10, passes: [12, 16, 1A, 1E], unsigned: [10, 14, 18, 1C],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E]}
      - {name: 11, passes: [12, 16, 1A, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 14, 18, 1C]}
      - {name: 12, passes: [12, 16, 1A, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 14, 18, 1C]}
      - {name: 14, passes: [16, 1E], unsigned: [14, 1C],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 18, 1A]}
      - {name: 15, passes: [16, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 18, 1A, 1C]}
      - {name: 16, passes: [16, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 18, 1A, 1C]}
      - {name: 18, passes: [1A, 1E], unsigned: [18, 1C],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16]}
      - {name: 19, passes: [1A, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1C]}
      - {name: 1A, passes: [1A, 1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1C]}
      - {name: 1C, passes: [1E], unsigned: [1C],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A]}
      - {name: 1D, passes: [1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C]}
      - {name: 1E, passes: [1E], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C]}
      - {name: 1F, passes: [], unsigned: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C, 1E]}
    setup: *prepare
    steps: *sort

  - id: MSL-FIELDS-redundancy
    title: A redundancy check ranks between no check and a cryptographic checksum
    covers: [MSL-FIELDS]
    needs: [minimum-spi1, redundancy]
    for:
      - {name: 00, passes: [], unsigned: [01, 05, 09, 0D, 11, 15, 19, 1D], fails: []}
      - {name: 01, passes: [], unsigned: [01, 05, 09, 0D, 11, 15, 19, 1D], fails: []}
      - {name: 02, passes: [], unsigned: [], fails: [01, 05, 09, 0D, 11, 15, 19, 1D]}
      - {name: 05, passes: [], unsigned: [05, 0D, 15, 1D], fails: [01, 09, 11, 19]}
      - {name: 09, passes: [], unsigned: [09, 0D, 11, 15, 19, 1D], fails: [01, 05]}
      - {name: 11, passes: [], unsigned: [11, 15, 19, 1D], fails: [01, 05, 09, 0D]}
      - {name: 19, passes: [], unsigned: [19, 1D], fails: [01, 05, 09, 0D, 11, 15]}
      - {name: 1D, passes: [], unsigned: [1D], fails: [01, 05, 09, 0D, 11, 15, 19]}
    setup: *prepare
    steps: *sort
