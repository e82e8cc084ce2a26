package simproof.caller;

import javacard.framework.APDU;
import javacard.framework.Applet;
import javacard.framework.CardRuntimeException;
import javacard.framework.ISO7816;
import javacard.framework.Util;
import sim.access.SIMSystem;
import sim.access.SIMView;
import sim.toolkit.EditHandler;
import sim.toolkit.EnvelopeHandler;
import sim.toolkit.EnvelopeResponseHandler;
import sim.toolkit.MEProfile;
import sim.toolkit.ProactiveHandler;
import sim.toolkit.ProactiveResponseHandler;
import sim.toolkit.ToolkitConstants;
import sim.toolkit.ToolkitInterface;
import sim.toolkit.ToolkitRegistry;
import sim.toolkit.ViewHandler;

/**
 * Makes a list of API calls whenever it is triggered, and records what each gave. A call is its
 * number in tests/card/caller.h and five shorts. Every array argument is `work`.
 */
public class Caller extends Applet implements ToolkitInterface, ToolkitConstants {
    private static final byte INS_STORE = 1;
    private static final byte INS_RUN = 2;
    private static final short CALL_SIZE = 11;
    private static final short THREW = (short) 0xEE00;
    private static final short THREW_WITHOUT_REASON = (short) 0xEEEE;

    private final byte[] calls = new byte[255];
    private final byte[] record = new byte[255];
    private final byte[] work = new byte[300];
    private final ToolkitRegistry registry = ToolkitRegistry.getEntry();
    private short callsLength;
    private short recordLength;
    private byte event;
    private byte chosen;

    public static void install(byte[] buffer, short offset, byte length) {
        new Caller().register(buffer, (short) (offset + 1), buffer[offset]);
    }

    /** Stores calls, or runs them, or neither; then hands out the record. */
    public void process(APDU apdu) {
        if (selectingApplet()) {
            return;
        }
        byte[] buffer = apdu.getBuffer();
        short length = apdu.setIncomingAndReceive();
        if (buffer[ISO7816.OFFSET_INS] == INS_STORE) {
            callsLength = Util.arrayCopyNonAtomic(buffer, ISO7816.OFFSET_CDATA, calls, (short) 0,
                    length);
            for (short i = 0; i < work.length; i++) {
                work[i] = (byte) ('A' + i);
            }
        } else if (buffer[ISO7816.OFFSET_INS] == INS_RUN) {
            processToolkit((byte) 0);
        }
        length = recordLength;
        recordLength = 0;
        Util.arrayCopyNonAtomic(record, (short) 0, buffer, (short) 0, length);
        apdu.setOutgoingAndSend((short) 0, length);
    }

    public void processToolkit(byte event) {
        this.event = event;
        for (short at = 0; at < callsLength; at += CALL_SIZE) {
            try {
                call(calls[at], (short) (at + 1));
            } catch (CardRuntimeException e) {
                put((short) (THREW | e.getReason()));
            } catch (RuntimeException e) {
                put(THREW_WITHOUT_REASON);
            }
        }
    }

    private void put(short value) {
        recordLength = Util.setShort(record, recordLength, value);
    }

    private void put(boolean value) {
        put(value ? (short) 1 : (short) 0);
    }

    private ViewHandler view() {
        switch (chosen) {
        case 0: return envelope();
        case 1: return answer();
        case 2: return command();
        default: return response();
        }
    }

    private EditHandler edit() {
        return (EditHandler) view();
    }

    private static EnvelopeHandler envelope() {
        return EnvelopeHandler.getTheHandler();
    }

    private static EnvelopeResponseHandler answer() {
        return EnvelopeResponseHandler.getTheHandler();
    }

    private static ProactiveHandler command() {
        return ProactiveHandler.getTheHandler();
    }

    private static ProactiveResponseHandler response() {
        return ProactiveResponseHandler.getTheHandler();
    }

    private static SIMView files() {
        return SIMSystem.getTheSIMView();
    }

    private void call(byte number, short at) {
        short a = Util.getShort(calls, at);
        short b = Util.getShort(calls, (short) (at + 2));
        short c = Util.getShort(calls, (short) (at + 4));
        short d = Util.getShort(calls, (short) (at + 6));
        short e = Util.getShort(calls, (short) (at + 8));
        switch (number) {
        case 0: put(event); break;
        case 1: recordLength = Util.arrayCopy(work, a, record, recordLength, b); break;
        case 2: work[a] = (byte) b; break;
        case 3: chosen = (byte) a; break;
        case 4: put(view().findTLV((byte) a, (byte) b)); break;
        case 5: put(view().copyValue(a, work, b, c)); break;
        case 6: put(view().compareValue(a, work, b, c)); break;
        case 7: put(view().getValueByte(a)); break;
        case 8: put(view().findAndCopyValue((byte) a, work, b)); break;
        case 9: put(view().findAndCopyValue((byte) a, (byte) b, c, work, d, e)); break;
        case 10: put(view().findAndCompareValue((byte) a, work, b)); break;
        case 11: put(view().findAndCompareValue((byte) a, (byte) b, c, work, d, e)); break;
        case 12: put(view().copy(work, a, b)); break;
        case 13: put(view().getLength()); break;
        case 14: put(view().getValueLength()); break;
        case 15: edit().appendTLV((byte) a, work, b, c); break;
        case 16: edit().appendTLV((byte) a, (byte) b); break;
        case 17: edit().appendTLV((byte) a, (byte) b, (byte) c); break;
        case 18: edit().appendTLV((byte) a, (byte) b, work, c, d); break;
        case 19: edit().appendArray(work, a, b); break;
        case 20: edit().clear(); break;
        case 21: put(envelope().getEnvelopeTag()); break;
        case 22: put(envelope().getTPUDLOffset()); break;
        case 23: put(envelope().getSecuredDataOffset()); break;
        case 24: put(envelope().getSecuredDataLength()); break;
        case 25: answer().post((byte) a); break;
        case 26: answer().postAsBERTLV((byte) a, (byte) b); break;
        case 27: command().init((byte) a, (byte) b, (byte) c); break;
        case 28: command().initDisplayText((byte) a, DCS_8_BIT_DATA, work, b, c); break;
        case 29: command().initGetInkey((byte) a, DCS_8_BIT_DATA, work, b, c); break;
        case 30: command().initGetInput((byte) a, DCS_8_BIT_DATA, work, b, c, d, e); break;
        case 31: put(command().send()); break;
        case 32: put(response().getGeneralResult()); break;
        case 33: put(response().getAdditionalInformationLength()); break;
        case 34: put(response().copyAdditionalInformation(work, a, b)); break;
        case 35: put(response().getItemIdentifier()); break;
        case 36: put(response().getTextStringLength()); break;
        case 37: put(response().getTextStringCodingScheme()); break;
        case 38: put(response().copyTextString(work, a)); break;
        case 39: registry.setEvent((byte) a); break;
        case 40: registry.setEventList(work, a, b); break;
        case 41: registry.clearEvent((byte) a); break;
        case 42: put(registry.isEventSet((byte) a)); break;
        case 43: put(registry.initMenuEntry(work, a, b, (byte) c, d != 0, (byte) 0, e)); break;
        case 44: put(registry.allocateTimer()); break;
        case 45: registry.requestPollInterval(a); break;
        case 46: put(registry.getPollInterval()); break;
        case 47: put(MEProfile.check((byte) a)); break;
        case 48: put(MEProfile.check(work, a, b)); break;
        case 49: files().select(a); break;
        case 50: put(files().select(a, work, b, c)); break;
        case 51: put(files().status(work, a, b)); break;
        case 52: put(files().readBinary(a, work, b, c)); break;
        case 53: files().updateBinary(a, work, b, c); break;
        case 54: put(files().readRecord(a, (byte) b, c, work, d, e)); break;
        case 55: files().updateRecord(a, (byte) b, c, work, d, e); break;
        case 56: put(files().seek((byte) a, work, b, c)); break;
        case 57: put(files().increase(work, a, work, b)); break;
        case 58: files().invalidate(); break;
        case 59: files().rehabilitate(); break;
        case 60: put(envelope().getUserDataLength()); break;
        case 61: put(response().getChannelIdentifier()); break;
        case 62: put(response().copyChannelData(work, a, b)); break;
        case 63: command().initCloseChannel((byte) a); break;
        case 64: put(MEProfile.getValue(a, b)); break;
        case 65: put(MEProfile.copy(a, work, b, c)); break;
        default:
        }
    }
}
