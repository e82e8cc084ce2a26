format: 1
cases:
  - id: REGISTER-AID-instance
    title: An applet that passes the AID from its buffer is registered under it
    covers: [REGISTER-AID]
    for:
      - {name: plain, class: plain, aid: $aid.first}
      - {name: short, class: plain, aid: $prefix 01}
      - {name: same-as-class, class: plain, aid: $probe.plain}
      - {name: toolkit, class: toolkit, aid: $aid.first}
    steps:
      - install: {applet: first, class: $class, instance: $aid, probe: {register: instance}}
      - status: first
      - select: first
      - ask: {applet: first, call: own-aid}
        expect: {result: $aid}

  - id: REGISTER-AID-other
    title: An applet that passes another AID does not end up under that one
    covers: [REGISTER-AID]
    # The probe flips the top bit of the last byte.
    for:
      - {name: plain, class: plain, stem: $prefix}
      - {name: toolkit, class: toolkit, stem: $prefix $tar.1}
    steps:
      - install: {applet: first, class: $class, instance: $stem 01, probe: {register: other}}
        expect: {sw: [success, error]}
      - absent: {aid: $stem 81}
      - select: {aid: $stem 81}
        expect: {sw: error}
      - {status: first, when: {accepted: first}}
      - when: {refused: first}
        steps:
          - absent: first
          - install: {applet: first, class: $class}

  - id: REGISTER-AID-nothing-kept
    title: An install that fails inside install() keeps no entry, identifier or TAR
    covers: [REGISTER-AID]
    for:
      - {name: menu, needs: [], toolkit: {menu: [{id: $id.92}]}}
      - {name: tar-list, needs: tar-list, toolkit: {menu: 1, tars: [$tar.14]}}
    needs: $needs
    setup:
      - install: &sound {applet: first, toolkit: $toolkit}
      - delete: first
    steps:
      - install: {<<: *sound, probe: {register: other}}
        expect: {sw: [success, error]}
      - when: {refused: first}
        steps: [{absent: first}, {install: *sound}]
      - menu: [first]
