format: 1
shared:
  - &high {applet: high, toolkit: {priority: $high}, probe: {events: $event}}
  - &middle {applet: middle, toolkit: {priority: $middle}, probe: {events: $event}}
  - &low {applet: low, toolkit: {priority: $low}, probe: {events: $event}}
  - &in_order
    - event: $event
    - fired: [high, middle, low]

cases:
  # The newest would come first if two of these priorities counted as equal.
  - id: CRRN11-values
    title: A lower value is triggered first, though its applet is older
    covers: [CRRN11]
    for:
      - {name: 01-02-03, high: 01, middle: 02, low: 03, event: user-activity}
      - {name: 03-04-08, high: 03, middle: 04, low: 08, event: user-activity}
      - {name: 0F-10-11, high: 0F, middle: 10, low: 11, event: user-activity}
      - {name: 1F-20-40, high: 1F, middle: 20, low: 40, event: user-activity}
      - {name: 7E-7F-80, high: 7E, middle: 7F, low: 80, event: user-activity}
      - {name: 7F-80-81, high: 7F, middle: 80, low: 81, event: user-activity}
      - {name: FD-FE-FF, high: FD, middle: FE, low: FF, event: user-activity}
      - {name: 01-80-FF, high: 01, middle: 80, low: FF, event: user-activity}
    setup: [{install: *high}, {install: *middle}, {install: *low}]
    steps: *in_order

  - id: CRRN11-install-order
    title: The order of installation does not matter
    covers: [CRRN11]
    for:
      - {name: low-middle-high, order: [*low, *middle, *high]}
      - {name: low-high-middle, order: [*low, *high, *middle]}
      - {name: middle-high-low, order: [*middle, *high, *low]}
      - {name: middle-low-high, order: [*middle, *low, *high]}
      - {name: high-low-middle, order: [*high, *low, *middle]}
    steps:
      - each: &some [{high: 10, middle: 20, low: 30, event: user-activity}]
        steps:
          - {install: $applet, each: {applet: $order}, setup: true}
          - *in_order

  - id: CRRN11-events
    title: Priority orders every event that reaches several applets
    covers: [CRRN11]
    for: {event: [idle-screen, unformatted-sms, unrecognised-envelope, profile-download]}
    steps:
      - each: [{high: 10, middle: 20, low: 30}]
        steps:
          - {install: $applet, each: {applet: [*high, *low, *middle]}, setup: true}
          - *in_order

  - id: CRRN11-lasts
    title: The order holds after a reset, and after a deletion
    covers: [CRRN11]
    steps:
      - each: *some
        steps:
          - {install: $applet, each: {applet: [*high, *low, *middle]}, setup: true}
          - reset
          - *in_order
          - {delete: high, setup: true}
          - event: $event
          - fired: [middle, low]
