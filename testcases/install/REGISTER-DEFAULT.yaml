format: 1
shared:
  - &classes
    - {name: plain, class: $probe.plain}
    - {name: toolkit, class: $probe.toolkit}
  - &registered
    - status: first
    - select: first
    - ask: {applet: first, call: own-aid}
      expect: {result: $aid.first}

cases:
  - id: REGISTER-DEFAULT-same
    title: register() works when the instance AID is the class AID
    covers: [REGISTER-DEFAULT]
    for: *classes
    steps:
      - install: {applet: first, class: $class, instance: $class, probe: {register: default}}
      - *registered

  - id: REGISTER-DEFAULT-different
    title: With another instance AID, register() takes that one or the install is refused
    covers: [REGISTER-DEFAULT]
    for: *classes
    steps:
      - install: {applet: first, class: $class, probe: {register: default}}
        expect: {sw: [success, error]}
      - absent: {aid: $class}
      - {steps: *registered, when: {accepted: first}}
      - {absent: first, when: {refused: first}}
