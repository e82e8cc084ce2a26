package vmtest.runtime;

import javacard.framework.*;

/** Installation, selection and the APDU class. The byte after its AID says how to misbehave. */
public class Lifecycle extends Applet implements AppletEvent {
    private static final short INSTALLS = 0, SELECTS = 1, DESELECTS = 2, UNINSTALLS = 3;
    private static final byte[] counts = {0, 0, 0, 0};
    private static Object kept;

    private byte mode;

    public static void install(byte[] parameters, short offset, byte length) {
        byte aidLength = parameters[offset++];
        Lifecycle applet = new Lifecycle();
        applet.mode = parameters[(short) (offset + aidLength)];
        counts[INSTALLS]++;
        switch (applet.mode) {
        case 1: return;
        case 2: ISOException.throwIt((short) 0x6A80); break;
        case 3: kept = parameters; break;
        case 4: aidLength = 4; break;
        case 5: applet.register(); return;
        case 6: kept = new short[32767]; break;
        }
        applet.register(parameters, offset, aidLength);
        switch (applet.mode) {
        case 7: ISOException.throwIt((short) 0x6A80); break;
        case 8: kept = applet; break;
        }
    }

    public boolean select() {
        counts[SELECTS]++;
        if (mode == 0x11) {
            ISOException.throwIt((short) 0x6A80);
        }
        if (mode == 0x13) {
            JCSystem.beginTransaction();
        }
        return mode != 0x10;
    }

    public void deselect() {
        counts[DESELECTS]++;
        if (mode == 0x12) {
            ISOException.throwIt((short) 0x6A80);
        }
    }

    public void uninstall() {
        counts[UNINSTALLS]++;
    }

    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        if (selectingApplet()) {
            buffer[0] = mode;
            apdu.setOutgoingAndSend((short) 0, (short) 1);
            return;
        }
        switch (buffer[ISO7816.OFFSET_P1]) {
        case 0:
            apdu.setOutgoingAndSend((short) 0,
                Util.arrayCopy(counts, (short) 0, buffer, (short) 0, (short) counts.length));
            break;
        case 1: kept = null; break;
        case 2: ISOException.throwIt((short) 0x6A88); break;
        case 3: throw new ISOException((short) 0x6A89);
        case 4: SystemException.throwIt((short) 0x6A88); break;
        case 5: echo(apdu, buffer); break;
        default:
            try {
                misuse(apdu, buffer[ISO7816.OFFSET_P2]);
            } catch (CardRuntimeException e) {
                ISOException.throwIt((short) (0x6400 | e.getReason()));
            }
        }
    }

    private static void echo(APDU apdu, byte[] buffer) {
        byte[] notes = new byte[11];
        notes[0] = apdu.getCurrentState();
        short length = apdu.setIncomingAndReceive();
        notes[1] = apdu.getCurrentState();
        notes[2] = (byte) apdu.getIncomingLength();
        notes[3] = (byte) apdu.getOffsetCdata();
        notes[4] = (byte) apdu.receiveBytes((short) 5);
        notes[5] = (byte) ((apdu.isISOInterindustryCLA() ? 1 : 0)
            | (apdu.isSecureMessagingCLA() ? 2 : 0) | (apdu.isCommandChainingCLA() ? 4 : 0));
        notes[6] = (byte) apdu.setOutgoing();
        notes[7] = apdu.getCurrentState();
        apdu.setOutgoingLength((short) (length + 5 + notes.length));
        notes[8] = apdu.getCurrentState();
        apdu.sendBytes((short) 0, (short) (length + 5));
        notes[9] = apdu.getCurrentState();
        notes[10] = (byte) (APDU.getCurrentAPDU() == apdu ? 1 : 0);
        apdu.sendBytesLong(notes, (short) 0, (short) notes.length);
    }

    private void misuse(APDU apdu, byte how) {
        switch (how) {
        case 0: apdu.setIncomingAndReceive(); apdu.setIncomingAndReceive(); break;
        case 1: apdu.receiveBytes((short) 5); break;
        case 2: apdu.setOutgoing(); apdu.setOutgoing(); break;
        case 3: apdu.setOutgoing(); apdu.setIncomingAndReceive(); break;
        case 4: apdu.setOutgoingLength((short) 1); break;
        case 5: apdu.setOutgoing(); apdu.setOutgoingLength((short) -1); break;
        case 6: apdu.setOutgoing(); apdu.setOutgoingLength((short) 257); break;
        case 7: apdu.setOutgoing(); apdu.sendBytes((short) 0, (short) 1); break;
        case 8: apdu.getIncomingLength(); apdu.getOffsetCdata(); break;
        case 9: apdu.setIncomingAndReceive(); apdu.receiveBytes((short) -1); break;
        case 10: register(); break;
        default:
            apdu.setOutgoing();
            apdu.setOutgoingLength((short) 2);
            switch (how) {
            case 11: apdu.sendBytes((short) 0, (short) 3); break;
            case 12: apdu.sendBytes((short) -1, (short) 2); break;
            case 13: apdu.sendBytes((short) 1000, (short) 2); break;
            case 14: apdu.setOutgoingLength((short) 2); break;
            default:
                apdu.sendBytes((short) 0, (short) 2);
                apdu.sendBytes((short) 0, (short) 1);
            }
        }
    }
}
