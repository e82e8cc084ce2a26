# SPI1 has three fields: integrity (bits 03), ciphering (04) and counter (18). A packet passes if
# each is at least the minimum's. A row is one minimum, with the values of SPI1 sorted by that rule.
format: 1
shared:
  - &guarded {install: {applet: first, toolkit: {msl: 01 $name}}}
  # A card need not take a packet without a cryptographic checksum that is ciphered or counted.
  - &tried_without_a_level
    - install: control
    - each: {spi1: $passes}
      steps: [{packet: {to: control, spi1: $spi1}}, {fired: [control]}]
  - &sorted
    - packet: {to: first, spi1: $spi1, data: $spi1}
      each: {spi1: $fails}
    - fired: []
      hint: The number after `packet` is the SPI1 that got through.
    - each: {spi1: $passes}
      steps: [{packet: {to: first, spi1: $spi1}}, {fired: [first]}]

cases:
  - id: MSL-FIELDS-minimum
    title: SPI1 is compared with the minimum field by field
    covers: [MSL-FIELDS]
    needs: minimum-spi1
    for:
      - {name: 00, passes: [00, 02, 06, 0A, 0E, 12, 16, 1A, 1E], fails: []}
      - {name: 01, passes: [02, 06, 0A, 0E, 12, 16, 1A, 1E],
         fails: [00, 04, 08, 0C, 10, 14, 18, 1C]}
      - {name: 02, passes: [02, 06, 0A, 0E, 12, 16, 1A, 1E],
         fails: [00, 04, 08, 0C, 10, 14, 18, 1C]}
      - {name: 03, passes: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C, 1E]}
      - {name: 04, passes: [06, 0E, 16, 1E], fails: [00, 02, 08, 0A, 10, 12, 18, 1A]}
      - {name: 05, passes: [06, 0E, 16, 1E],
         fails: [00, 02, 04, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 06, passes: [06, 0E, 16, 1E],
         fails: [00, 02, 04, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 08, passes: [0A, 0E, 12, 16, 1A, 1E], fails: [00, 02, 04, 06]}
      - {name: 09, passes: [0A, 0E, 12, 16, 1A, 1E],
         fails: [00, 02, 04, 06, 08, 0C, 10, 14, 18, 1C]}
      - {name: 0A, passes: [0A, 0E, 12, 16, 1A, 1E],
         fails: [00, 02, 04, 06, 08, 0C, 10, 14, 18, 1C]}
      - {name: 0C, passes: [0E, 16, 1E], fails: [00, 02, 04, 06, 08, 0A, 10, 12, 18, 1A]}
      - {name: 0D, passes: [0E, 16, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 0E, passes: [0E, 16, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 10, 12, 14, 18, 1A, 1C]}
      - {name: 10, passes: [12, 16, 1A, 1E], fails: [00, 02, 04, 06, 08, 0A, 0C, 0E]}
      - {name: 11, passes: [12, 16, 1A, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 14, 18, 1C]}
      - {name: 12, passes: [12, 16, 1A, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 14, 18, 1C]}
      - {name: 14, passes: [16, 1E], fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 18, 1A]}
      - {name: 15, passes: [16, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 18, 1A, 1C]}
      - {name: 16, passes: [16, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 18, 1A, 1C]}
      - {name: 18, passes: [1A, 1E], fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16]}
      - {name: 19, passes: [1A, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1C]}
      - {name: 1A, passes: [1A, 1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1C]}
      - {name: 1C, passes: [1E], fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A]}
      - {name: 1D, passes: [1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C]}
      - {name: 1E, passes: [1E],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C]}
      - {name: 1F, passes: [],
         fails: [00, 02, 04, 06, 08, 0A, 0C, 0E, 10, 12, 14, 16, 18, 1A, 1C, 1E]}
    setup: [*guarded]
    steps: *sorted

  - id: MSL-FIELDS-no-checksum
    title: A minimum that asks for no integrity lets packets without it through
    covers: [MSL-FIELDS]
    needs: minimum-spi1
    for:
      - {name: 00, passes: [04, 08, 0C, 10, 14, 18, 1C], fails: []}
      - {name: 04, passes: [04, 0C, 14, 1C], fails: []}
      - {name: 08, passes: [08, 0C, 10, 14, 18, 1C], fails: []}
      - {name: 0C, passes: [0C, 14, 1C], fails: []}
      - {name: 10, passes: [10, 14, 18, 1C], fails: []}
      - {name: 14, passes: [14, 1C], fails: []}
      - {name: 18, passes: [18, 1C], fails: []}
      - {name: 1C, passes: [1C], fails: []}
    setup: [*tried_without_a_level, *guarded]
    steps: *sorted

  - id: MSL-FIELDS-redundancy
    title: A redundancy check ranks between no check and a cryptographic checksum
    covers: [MSL-FIELDS]
    needs: [minimum-spi1, redundancy]
    for:
      - {name: 00, passes: [01, 05, 09, 0D, 11, 15, 19, 1D], fails: []}
      - {name: 01, passes: [01, 05, 09, 0D, 11, 15, 19, 1D], fails: []}
      - {name: 02, passes: [], fails: [01, 05, 09, 0D, 11, 15, 19, 1D]}
      - {name: 05, passes: [05, 0D, 15, 1D], fails: [01, 09, 11, 19]}
      - {name: 09, passes: [09, 0D, 11, 15, 19, 1D], fails: [01, 05]}
      - {name: 11, passes: [11, 15, 19, 1D], fails: [01, 05, 09, 0D]}
      - {name: 19, passes: [19, 1D], fails: [01, 05, 09, 0D, 11, 15]}
      - {name: 1D, passes: [1D], fails: [01, 05, 09, 0D, 11, 15, 19]}
    setup: [*tried_without_a_level, *guarded]
    steps: *sorted
