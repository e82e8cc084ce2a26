# What a card must do. docs/readings.md says how doubtful wording is read.
# CRRN is normal execution, CRRP a parameter error, CRRC a context error.
format: 1
requirements:
  - id: CRRN1
    text: INSTALL is taken as Open Platform codes it
    clause: TS 23.048 A.1.1.4
  - id: CRRN2
    text: The response packet carries the count of commands and Open Platform's status words
    clause: TS 23.048 8.3, A.1.1
  - id: CRRN3
    text: The applet is registered under the instance AID of INSTALL
    clause: TS 23.048 A.1.1.4.2
  - id: CRRN4
    text: The parameter field is a list of EF and C9
    clause: TS 23.048 A.1.1.4.2
  - id: CRRN5
    text: For a toolkit applet, EF holds C8, C7 and CA
    clause: TS 23.048 A.1.1.4.2
  - id: CRRN6
    text: An optional field of CA needs every field before it
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN7
    text: The memory figures of INSTALL [for install] count, not those given at load
    clause: TS 23.048 A.1.1.4.2
  - id: CRRN8
    text: CA is taken with its mandatory and its optional fields
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN9
    text: The access domain is a length, a parameter and any data
    clause: TS 23.048 A.1.1.4.2.3
  - id: CRRN10
    text: Access domain 00 gives full access to files, and FF none
    clause: TS 23.048 A.1.1.4.2.3.1
  - id: CRRN11
    text: Applets are triggered by priority, 01 first
    clause: TS 23.048 A.1.1.4.2.4
  - id: CRRN12
    text: Among equal priorities the newest applet is triggered first
    clause: TS 23.048 A.1.1.4.2.4
  - id: CRRN13
    text: A menu text is held to the installed maximum
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN14
    text: An applet gets exactly the installed number of menu entries
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN15
    text: An entry goes to its absolute position in the menu
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN16
    text: Position 00 puts an entry last
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN17
    text: A free identifier of 01 to 7F is granted
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN18
    text: Identifier 00 gets the first free value from 80
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN19
    text: The minimum security level is checked for each packet
    clause: TS 23.048 A.1.1.4.2.5
  - id: CRRN20
    text: A weak packet is rejected, with status 0A if a receipt is due
    clause: TS 23.048 A.1.1.4.2.5
  - id: CRRN21
    text: A minimum security level that is not empty is a parameter, then its data
    clause: TS 23.048 A.1.1.4.2.5
  - id: CRRN22
    text: Nothing is checked if the minimum security level has length 0
    clause: TS 23.048 A.1.1.4.2.5
  - id: CRRN23
    text: Nothing is checked if the minimum security level is absent
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRN24
    text: A channel count needs the length of the minimum security level after it
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRP1
    text: A wrong TLV list gets 6A80
    clause: TS 23.048 A.1.1.4.2
  - id: CRRP2
    text: An unsupported access domain gets 6A80
    clause: TS 23.048 A.1.1.4.2.3.1
  - id: CRRP3
    text: File access under access domain FF throws AC_NOT_FULFILLED
    clause: TS 23.048 A.1.1.4.2.3.1
  - id: CRRP4
    text: Under access domain 00, a condition of NEVER throws AC_NOT_FULFILLED
    clause: TS 23.048 A.1.1.4.2.3.1
  - id: CRRP5
    text: More than 8 timers get 6A80, and no more than 8 are handed out
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRP6
    text: Identifiers 80 to FF are refused
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRP7
    text: More than 7 channels get 6A80, and an applet opens no more than its own figure
    clause: TS 23.048 A.1.1.4.2.1
  - id: CRRC1
    text: Toolkit registration is active only while the applet is selectable
    clause: TS 23.048 A.1.1.4.2
  - id: CRRC2
    text: INSTALL fails unless its package and class were loaded
    clause: TS 23.048 A.1.1.4
  - id: CRRC3
    text: INSTALL fails with 6581 when less memory is free than it asks for
    clause: TS 23.048 A.1.1.4.2.2
  - id: CRRC4
    text: An identifier of 01 to 7F that is taken is refused
    clause: TS 23.048 A.1.1.4.2.1
  - id: SYSTEM-8
    text: EF has 8 bytes for an applet without the toolkit, and 16 for the smallest with it
    clause: TS 23.048 A.1.1.4.2
  - id: BUFFER
    text: install() gets Open Platform's buffer of instance AID, privileges and C9
    clause: TS 23.048 A.1.1.4.2
  - id: REGISTER-AID
    text: register(buffer, offset, length) registers under the instance AID and no other
    clause: TS 23.048 A.1.1.4.2
  - id: REGISTER-DEFAULT
    text: register() registers under the instance AID and no other
    clause: TS 23.048 A.1.1.4.2
  - id: TAR-LIST
    text: Each TAR of the list leads to the instance
    clause: TS 102 226 8.2.1.3.2.7
  - id: MSL-FIELDS
    text: SPI1 is compared with the minimum field by field
    clause: TS 23.048 A.1.1.4.2.5.2
  - id: ACCESS-OWN
    text: An applet's rights to files are apart from the terminal's
    clause: TS 23.048 A.1.1.4.2.3.1
  - id: ACCESS-BITMAP
    text: Access domain 01 grants exactly the conditions whose bits are set
    clause: TS 23.048 A.1.1.4.2.3.2
  - id: LOAD-MEMORY
    text: A download that needs more memory than is free is refused
    clause: TS 23.048 A.1.1.4.1
