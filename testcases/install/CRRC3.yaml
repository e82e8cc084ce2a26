format: 1
shared:
  - &sound {applet: first, toolkit: {menu: [{id: $id.1}]}}
  - &prepare
    - install: *sound
    - delete: first
    - install: filler
  - &refused
    - install: {applet: first, toolkit: {menu: [{id: $id.1}]}, <<: $figure}
      expect: {sw: {rel5: 6581, other: [6581, 6A84]}}
      hint: 6A84 is GlobalPlatform's word for too little memory, but Release 5 demands 6581.
    - absent: first
    - {delete: filler, setup: true}
    - install: *sound

cases:
  - id: CRRC3-nonvolatile
    title: More non-volatile memory than is free gets 6581
    covers: [CRRC3]
    for: {size: [32767, 32768, 65535]}
    setup:
      - *prepare
      - ballast: {applet: filler, memory: nonvolatile, below: $size}
    steps:
      - {steps: *refused, each: [{figure: {nonvolatile: $size}}]}

  - id: CRRC3-one-too-many
    title: One byte more than the card says is free gets 6581
    covers: [CRRC3]
    setup:
      - *prepare
      - ballast: {applet: filler, memory: nonvolatile, below: 65535}
    steps:
      - {steps: *refused, each: [{figure: {nonvolatile: $memory.free + 1}}]}

  - id: CRRC3-enough
    title: A large figure that is free is taken
    covers: [CRRC3]
    steps:
      - install: {applet: first, nonvolatile: $memory.free * 3 / 4}
      - status: first

  # No command tells the free volatile memory. These figures are beyond most cards without ballast.
  - id: CRRC3-volatile
    title: More volatile memory than is free gets 6581
    covers: [CRRC3]
    for: {size: [32767, 32768, 65535]}
    setup:
      - *prepare
      - ballast: {applet: filler, memory: volatile, below: $size, optional: true}
    steps:
      - {steps: *refused, each: [{figure: {volatile: $size}}]}

  - id: CRRC3-volatile-in-use
    title: Volatile memory that another applet holds is not free
    covers: [CRRC3]
    for: {size: [255, 256]}
    setup:
      - *prepare
      - ballast: {applet: filler, memory: volatile, below: $size}
    steps:
      - {steps: *refused, each: [{figure: {volatile: $size}}]}

  - id: CRRC3-plain
    title: The same holds for an applet without the toolkit, and for P1 04
    covers: [CRRC3]
    setup:
      - install: filler
      - ballast: {applet: filler, memory: nonvolatile, below: 65535}
    steps:
      - install: {applet: first, class: plain, selectable: false, nonvolatile: 65535}
        expect: {sw: {rel5: 6581, other: [6581, 6A84]}}
      - absent: first

  - id: CRRC3-nothing-kept
    title: A refusal for one kind of memory keeps none of the other
    covers: [CRRC3]
    setup:
      - install: filler
      - ballast: {applet: filler, memory: volatile, below: 65535, optional: true}
    steps:
      - each: {large: $memory.free * 3 / 4}
        steps:
          - install: {applet: first, nonvolatile: $large, volatile: 65535}
            expect: {sw: error}
          - install: {applet: first, nonvolatile: $large}
