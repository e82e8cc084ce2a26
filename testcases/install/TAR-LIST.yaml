format: 1
shared:
  - &reaches_first
    steps: [{packet: {tar: $tar}}, {fired: [first]}]

cases:
  - id: TAR-LIST-routes
    title: Each listed TAR leads to the instance, also after a reset, and no other does
    covers: [TAR-LIST]
    needs: tar-list
    for:
      - {name: 1, tars: [$tar.2]}
      - {name: 2, tars: [$tar.4, $tar.2]}
      - {name: 5, tars: [$tar.2, $tar.9, $tar.4, $tar.16, $tar.5]}
    steps:
      - install: {applet: first, toolkit: {tars: $tars}}
      - {<<: *reaches_first, each: {tar: $tars}}
      - {packet: {tar: $tar}, each: {tar: [$tar.1, $tar.3]}}
      - fired: []
      - reset
      - {<<: *reaches_first, each: {tar: $tars}}

  - id: TAR-LIST-two-applets
    title: The TARs of two instances lead each to its own
    covers: [TAR-LIST]
    needs: tar-list
    steps:
      - install: {applet: a, toolkit: {tars: [$tar.1, $tar.3]}}
      - install: {applet: b, toolkit: {menu: 1, tars: [$tar.2, $tar.4]}}
      - {packet: {tar: $tar}, each: {tar: [$tar.1, $tar.2, $tar.3, $tar.4]}}
      - fired: [a, b, a, b]

  - id: TAR-LIST-aid-without-tar
    title: The list gives a TAR to an instance whose AID has none
    covers: [TAR-LIST]
    needs: tar-list
    steps:
      - install: {applet: first, instance: $prefix 01, toolkit: {tars: [$tar.1]}}
      - {<<: *reaches_first, each: {tar: $tar.1}}

  - id: TAR-LIST-empty
    title: An empty list is taken
    covers: [TAR-LIST]
    needs: tar-list
    steps:
      - install: {applet: first, toolkit: {menu: 1, tars: []}}
      - menu: [first]

  - id: TAR-LIST-length
    title: A list whose length is not divisible by three is refused
    covers: [TAR-LIST]
    needs: tar-list
    for:
      - {name: 1, list: 7A}
      - {name: 2, list: 7A7A}
      - {name: 4, list: $tar.1 7A}
      - {name: 5, list: $tar.1 7A7A}
      - {name: 7, list: $tar.1 $tar.2 7A}
    steps:
      - install: {applet: first, toolkit: {tars: []}, raw: {tars: $list}}
        expect: {sw: &refusal {rel5: error, other: 6A80}}
      - absent: first
      - install: {applet: first, toolkit: {tars: [$tar.1, $tar.2]}}

  - id: TAR-LIST-in-use
    title: A TAR in use is refused and stays with its holder, until that is deleted
    covers: [TAR-LIST]
    needs: tar-list
    for:
      - {name: only, wanted: [$tar.1], taken: $tar.1}
      - {name: first, wanted: [$tar.2, $tar.3], taken: $tar.2}
      - {name: middle, wanted: [$tar.3, $tar.2, $tar.4], taken: $tar.2}
      - {name: last, wanted: [$tar.3, $tar.4, $tar.1], taken: $tar.1}
    setup:
      - install: {applet: holder, toolkit: {tars: [$tar.1, $tar.2]}}
    steps:
      - install: &wants {applet: first, toolkit: {tars: $wanted}}
        expect: {sw: *refusal}
      - absent: first
      - {packet: {tar: $tar}, each: {tar: [$taken, $tar.3]}}
      - fired: [holder]
      - {delete: holder, setup: true}
      - packet: {tar: $taken}
      - fired: []
      - install: *wants
      - {<<: *reaches_first, each: {tar: $wanted}}

  - id: TAR-LIST-held-unseen
    title: A TAR is also in use if an AID gives it, or its holder is not yet selectable
    covers: [TAR-LIST]
    needs: tar-list
    for:
      - {name: from-aid, how: {}, taken: $tar.holder}
      - {name: not-selectable, how: {selectable: false, toolkit: {tars: [$tar.1]}}, taken: $tar.1}
    setup:
      - install: {applet: holder, <<: $how}
      - reset
    steps:
      - install: {applet: first, toolkit: {tars: [$taken]}}
        expect: {sw: *refusal}
      - absent: first
      - install: {applet: first, toolkit: {tars: [$tar.2]}}

  - id: TAR-LIST-locked-holder
    title: A locked applet keeps its TAR, also from an install with P1 04
    covers: [TAR-LIST]
    needs: tar-list
    setup:
      - install: {applet: holder, toolkit: {tars: [$tar.1]}}
      - lock: holder
    steps:
      - install: {applet: first, selectable: false, toolkit: {tars: [$tar.1]}}
        expect: {sw: *refusal}
      - absent: first

  - id: TAR-LIST-not-kept
    title: An install that is refused for another reason keeps no TAR
    covers: [TAR-LIST]
    needs: tar-list
    for:
      - {name: identifier-taken, tar: $tar.11, fault: {menu: [{id: $id.1}]}}
      - {name: identifier-F0, tar: $tar.12, fault: {menu: [{id: F0}]}}
      - {name: nine-timers, tar: $tar.13, fault: {timers: 9}}
    setup:
      - install: {applet: holder, toolkit: {menu: [{id: $id.1}]}}
      - install: {applet: first, toolkit: {tars: [$tar], <<: $fault}}
        expect: {sw: error}
    steps:
      - install: {applet: first, toolkit: {tars: [$tar]}}
      - *reaches_first

  - id: TAR-LIST-long
    title: A long list is refused or kept whole, and never cut short in silence
    covers: [TAR-LIST]
    needs: tar-list
    steps:
      - install:
          applet: first
          toolkit:
            tars: [$tar.1, $tar.2, $tar.3, $tar.4, $tar.5, $tar.6, $tar.7, $tar.8, $tar.9, $tar.10]
        expect: {sw: [success, error]}
      - {<<: *reaches_first, each: {tar: $tar.10}, when: {accepted: first}}
      - {absent: first, when: {refused: first}}
