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
    title: Access domain 00 meets every condition but NEVER
    covers: [CRRN10]
    for:
      - {name: read-CHV1, call: read-file, file: {read: CHV1}}
      - {name: read-CHV2, call: read-file, file: {read: CHV2}}
      - {name: read-ADM0, call: read-file, file: {read: ADM0}}
      - {name: read-ADM4, call: read-file, file: {read: ADM4}}
      - {name: read-ADM10, call: read-file, file: {read: ADM10}}
      - {name: update-CHV2, call: update-file, file: {update: CHV2}}
      - {name: update-ADM0, call: update-file, file: {update: ADM0}}
    setup:
      - install: *full
    steps:
      - ask: {applet: full, call: $call, file: $file}

  - id: CRRN10-none-reads
    title: Access domain FF reads no file, not even one that anybody may read
    covers: [CRRN10]
    for: {condition: [ALWAYS, CHV1]}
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
