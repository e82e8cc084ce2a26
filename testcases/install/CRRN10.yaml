format: 1
shared:
  - &full {applet: full, toolkit: {access: 00}}
  - &none {applet: none, toolkit: {access: FF}}

cases:
  - id: CRRN10-full-reads
    title: Access domain 00 reads a file
    covers: [CRRN10]
    steps:
      - install: *full
      - ask: {applet: full, call: read-file, file: scratch}
        expect: {content: original}

  - id: CRRN10-full-updates
    title: Access domain 00 updates a file, and the terminal reads the new bytes
    covers: [CRRN10]
    steps:
      - install: *full
      - ask: {applet: full, call: update-file, file: scratch}
      - read: scratch
        expect: {content: written}

  - id: CRRN10-full-condition
    title: Access domain 00 meets every condition for reading but NEVER
    covers: [CRRN10]
    for: &conditions
      condition: [ALWAYS, CHV1, CHV2, ADM0, ADM1, ADM2, ADM3, ADM4, ADM5, ADM6, ADM7, ADM8, ADM9,
                  ADM10]
    setup:
      - install: *full
    steps:
      - ask: {applet: full, call: read-file, file: {read: $condition}}

  - id: CRRN10-full-update-condition
    title: Access domain 00 meets the conditions for updating too
    covers: [CRRN10]
    for: {condition: [CHV2, ADM0]}
    setup:
      - install: *full
    steps:
      - ask: {applet: full, call: update-file, file: {update: $condition}}

  - id: CRRN10-none-reads
    title: Access domain FF reads no file, not even one that anybody may read
    covers: [CRRN10]
    for: *conditions
    steps:
      - install: *none
      - ask: {applet: none, call: read-file, file: {read: $condition}}
        expect: {result: exception}

  - id: CRRN10-none-updates
    title: Access domain FF updates no file
    covers: [CRRN10]
    steps:
      - install: *none
      - ask: {applet: none, call: update-file, file: scratch}
        expect: {result: exception}
      - read: scratch
        expect: {content: original}

  - id: CRRN10-per-instance
    title: Each instance keeps its own access domain, also over a reset
    covers: [CRRN10]
    for:
      - {name: full-first, older: *full, newer: *none}
      - {name: none-first, older: *none, newer: *full}
    setup:
      - install: $older
      - install: $newer
    steps:
      - &both
        - ask: {applet: full, call: read-file, file: scratch}
        - ask: {applet: none, call: read-file, file: scratch}
          expect: {result: exception}
      - reset
      - *both
