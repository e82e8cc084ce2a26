format: 1
cases:
  - id: CRRC2-not-loaded
    title: A package or class that was not loaded is refused
    covers: [CRRC2]
    for:
      - {name: unknown-package, package: $probe.rid 7E, class: $probe.plain}
      - {name: package-cut, package: $probe.rid, class: $probe.plain}
      - {name: package-longer, package: $probe.package 00, class: $probe.plain}
      - {name: package-of-other-rid, package: F153494D50 01, class: $probe.plain}
      - {name: unknown-class, package: probe, class: $probe.package 7E}
      - {name: class-cut, package: probe, class: $probe.package}
      - {name: class-longer, package: probe, class: $probe.plain 00}
      - {name: swapped, package: $probe.plain, class: $probe.package}
    steps:
      - install: {applet: first, package: $package, class: $class}
        expect: {sw: error}
      - absent: first
      - install: {applet: first, class: plain}

  - id: CRRC2-unknown-toolkit-class
    title: An unknown class is refused with toolkit parameters too, and keeps no identifier
    covers: [CRRC2]
    for:
      - {name: last-byte, class: $probe.package 0000000000005350 0002}
      - {name: cut, class: $probe.package 0000000000005350 00}
    setup:
      - install: &sound {applet: first, toolkit: {menu: [{id: $id.1}]}}
      - delete: first
    steps:
      - install: {<<: *sound, class: $class}
        expect: {sw: error}
      - absent: first
      - install: *sound

  - id: CRRC2-other-package
    title: A class of another loaded package is refused
    covers: [CRRC2]
    for: [{package: probe, class: spare}, {package: spare, class: plain}]
    setup: [{load: spare}]
    steps:
      - install: {applet: first, package: $package, class: $class}
        expect: {sw: error}
      - absent: first
      - install: {applet: first, class: $class}

  - id: CRRC2-deleted-package
    title: A package that has been deleted is no longer loaded
    covers: [CRRC2]
    setup:
      - load: spare
      - install: {applet: first, class: spare}
      - delete: first
      - delete: {package: spare}
    steps:
      - install: {applet: first, class: spare}
        expect: {sw: error}
      - absent: first
