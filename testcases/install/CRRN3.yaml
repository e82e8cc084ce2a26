format: 1
cases:
  - id: CRRN3-instance
    title: GET STATUS, SELECT and the applet itself know the instance AID, not the class AID
    covers: [CRRN3]
    for:
      - {name: plain, class: $probe.plain}
      - {name: toolkit, class: $probe.toolkit}
    steps:
      - install: {applet: first, class: $class}
      - status: first
      - absent: {aid: $class}
      - select: {aid: $class}
        expect: {sw: error}
      - select: first
      - ask: {applet: first, call: own-aid}
        expect: {result: $aid.first}
      - reset
      - status: first

  - id: CRRN3-two-instances
    title: Instances of one class are told apart by their whole AIDs
    covers: [CRRN3]
    for:
      - {name: last-byte, one: $prefix 01020304, other: $prefix 01020305}
      - {name: middle-byte, one: $prefix 01020304, other: $prefix 81020304}
      - {name: length, one: $prefix 0102, other: $prefix 0103FF}
    steps:
      - install: {applet: first, class: plain, instance: $one}
      - install: {applet: second, class: plain, instance: $other}
      - each: {applet: [first, second]}
        steps: [{status: $applet}, {select: $applet}]
      - ask: {applet: first, call: own-aid}
        expect: {result: $one}
      - ask: {applet: second, call: own-aid}
        expect: {result: $other}
      - {delete: first, setup: true}
      - absent: first
      - select: second

  - id: CRRN3-two-toolkit-instances
    title: Two instances of the toolkit class each have their own AID
    covers: [CRRN3]
    steps:
      - install: first
      - install: second
      - status: first
      - status: second
      - packet: second
      - packet: first
      - fired: [second, first]
      - ask: {applet: first, call: own-aid}
        expect: {result: $aid.first}
      - ask: {applet: second, call: own-aid}
        expect: {result: $aid.second}

  - id: CRRN3-taken
    title: An AID stays with the instance that has it
    covers: [CRRN3]
    setup:
      - install: {applet: first, class: plain, c9: 01}
    steps:
      - install: {applet: first, class: plain, c9: 02}
        expect: {sw: error}
      - select: first
