format: 1
shared:
  - &equal {applet: $applet, toolkit: {priority: $priority}, probe: {events: user-activity}}
  - &three
    - {install: *equal, each: {applet: [a, b, c]}}

cases:
  - id: CRRN12-newest-first
    title: Among equal priorities the newest is triggered first, each time
    covers: [CRRN12]
    for: {priority: [01, 7F, 80, FF]}
    setup: *three
    steps:
      - each: {round: [1, 2]}
        steps:
          - event: user-activity
          - fired: [c, b, a]

  - id: CRRN12-installed-anew
    title: An applet that is deleted and installed anew is the newest
    covers: [CRRN12]
    for:
      - {name: oldest, applet: a, order: [a, c, b], priority: 40}
      - {name: middle, applet: b, order: [b, c, a], priority: 40}
    setup:
      - *three
      - delete: $applet
      - install: *equal
    steps:
      - event: user-activity
      - fired: $order
      - reset
      - event: user-activity
      - fired: $order

  - id: CRRN12-reset
    title: The order holds after a reset, and a later install is newer still
    covers: [CRRN12]
    for: {priority: [40]}
    setup: *three
    steps:
      - reset
      - event: user-activity
      - fired: [c, b, a]
      - {install: *equal, each: {applet: d}, setup: true}
      - event: user-activity
      - fired: [d, c, b, a]

  - id: CRRN12-among-others
    title: Equals keep that order between applets of other priorities
    covers: [CRRN12]
    setup:
      - install: *equal
        each: [{applet: a, priority: 20}, {applet: low, priority: 30},
               {applet: b, priority: 20}, {applet: high, priority: 10}]
    steps:
      - event: user-activity
      - fired: [high, b, a, low]

  - id: CRRN12-unlocked
    title: Locking and unlocking does not make an applet newer
    covers: [CRRN12]
    for: {priority: [40]}
    setup: [*three, {lock: a}, {unlock: a}]
    steps:
      - event: user-activity
      - fired: [c, b, a]

  - id: CRRN12-installed-not-activated
    title: The date is that of the install, not of becoming selectable or of taking the event
    covers: [CRRN12]
    setup:
      - install: {applet: a, selectable: false, probe: {events: user-activity}}
      - install: b
      - install: {applet: c, probe: {events: user-activity}}
      - ask: {applet: b, call: set-event, event: user-activity}
      - make-selectable: a
    steps:
      - event: user-activity
      - fired: [c, b, a]
