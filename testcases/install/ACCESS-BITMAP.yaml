# Both forms end in the same two bytes; $high is what comes before them.
format: 1
shared:
  - &forms
    - {option: access-bitmap-4, high: "0000"}
    - {option: access-bitmap-2, high: ""}
  - &bits
    - {name: ALWAYS, only: 0001, rest: 7FF6}
    - {name: CHV1, only: 0002, rest: 7FF5}
    - {name: CHV2, only: 0004, rest: 7FF3}
    - {name: ADM0, only: 0010, rest: 7FE7}
    - {name: ADM1, only: 0020, rest: 7FD7}
    - {name: ADM2, only: 0040, rest: 7FB7}
    - {name: ADM3, only: 0080, rest: 7F77}
    - {name: ADM4, only: 0100, rest: 7EF7}
    - {name: ADM5, only: 0200, rest: 7DF7}
    - {name: ADM6, only: 0400, rest: 7BF7}
    - {name: ADM7, only: 0800, rest: 77F7}
    - {name: ADM8, only: 1000, rest: 6FF7}
    - {name: ADM9, only: 2000, rest: 5FF7}
    - {name: ADM10, only: 4000, rest: 3FF7}

cases:
  - id: ACCESS-BITMAP-read
    title: A condition is met by its own bit alone, and not by all the others together
    covers: [ACCESS-BITMAP]
    needs: access-bitmap
    for: *bits
    steps:
      - each: *forms
        when: {has: $option}
        steps:
          - install: {applet: with, toolkit: {access: 01 $high $only}}
          - install: {applet: without, toolkit: {access: 01 $high $rest}}
      - ask: {applet: with, call: read-file, file: {read: $name}}
      - ask: {applet: without, call: read-file, file: {read: $name}}
        expect: {result: exception}

  - id: ACCESS-BITMAP-update
    title: An update needs the bit of the update condition, not that of reading
    covers: [ACCESS-BITMAP]
    needs: access-bitmap
    for:
      - {name: CHV2, only: 0004, rest: 7FF3}
      - {name: ADM0, only: 0010, rest: 7FE7}
    steps:
      - each: *forms
        when: {has: $option}
        steps:
          - install: {applet: with, toolkit: {access: 01 $high $only}}
          - install: {applet: without, toolkit: {access: 01 $high $rest}}
      - reset
      - ask: {applet: with, call: update-file, file: {update: $name}}
      - ask: {applet: without, call: update-file, file: {update: $name}}
        expect: {result: exception}

  - id: ACCESS-BITMAP-combined
    title: Several bits grant all their conditions, and no bit grants none
    covers: [ACCESS-BITMAP]
    needs: access-bitmap
    for:
      - {name: 0000, granted: [], denied: [ALWAYS, CHV1]}
      - {name: 0003, granted: [ALWAYS, CHV1], denied: [CHV2]}
      - {name: 4137, granted: [ALWAYS, CHV1, CHV2, ADM0, ADM1, ADM4, ADM10], denied: [ADM2, ADM5]}
    steps:
      - install: {applet: first, toolkit: {access: 01 $high $name}}
        each: *forms
        when: {has: $option}
      - reset
      - ask: {applet: first, call: read-file, file: {read: $condition}}
        each: {condition: $granted}
      - ask: {applet: first, call: read-file, file: {read: $condition}}
        expect: {result: exception}
        each: {condition: $denied}

  - id: ACCESS-BITMAP-never
    title: No bit meets the condition NEVER
    covers: [ACCESS-BITMAP]
    needs: access-bitmap
    steps:
      - each: *forms
        when: {has: $option}
        steps:
          - install: {applet: defined, toolkit: {access: 01 $high 7FF7}}
          # A card may refuse the two bits that are reserved.
          - install: {applet: reserved, toolkit: {access: 01 $high FFFF}}
            expect: {sw: [success, error]}
      - ask: {applet: $applet, call: update-file, file: {update: NEVER}}
        expect: {result: exception}
        each: {applet: [defined, reserved]}
        when: {accepted: $applet}

  - id: ACCESS-BITMAP-high-bytes
    title: The two bytes for a UICC's further PINs meet no condition of a SIM
    covers: [ACCESS-BITMAP]
    needs: access-bitmap-4
    setup:
      - install: {applet: first, toolkit: {access: 01 FFFE0000}}
    steps:
      - ask: {applet: first, call: read-file, file: {read: $condition}}
        expect: {result: exception}
        each: {condition: [ALWAYS, CHV1]}
