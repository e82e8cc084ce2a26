package vmtest.server;

import javacard.framework.*;
import vmtest.base.*;

/** Hands its objects to other contexts, so that the firewall has something to refuse. */
public class Server extends Subject implements Service, Measurable {
    private final byte[] onReset = JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_RESET);
    private final byte[] onDeselect =
        JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_DESELECT);
    private final ISOException exception = new ISOException((short) 0x6301);
    private final Object[] samples = {
        new Shape((short) 2, (byte) 3), new byte[8], new short[2], new Object[2], onReset,
        onDeselect, exception, this,
    };
    private Object kept;
    private short counter;
    private AID lastClient;

    public static void install(byte[] parameters, short offset, byte length) {
        new Server().enrol(parameters, offset);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        lastClient = client;
        if (parameter == 2) {
            ISOException.throwIt((short) 0x6302);
        }
        return parameter == 0 ? this : null;
    }

    public Object sample(short index) {
        return samples[index];
    }

    public Shape shape() {
        return (Shape) samples[0];
    }

    public byte[] bytes() {
        return (byte[]) samples[1];
    }

    public ISOException exception() {
        return exception;
    }

    public AID identity(boolean previous) {
        return previous ? JCSystem.getPreviousContextAID() : JCSystem.getAID();
    }

    public short act(short what, Object argument) {
        switch (what) {
        case 0: return ((byte[]) argument)[1];
        case 1: kept = argument; return 0;
        case 2: return ++onReset[0];
        case 3: return ++onDeselect[0];
        case 4: JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_DESELECT); return 0;
        case 5: JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_RESET); return 0;
        case 6: throw exception;
        case 7: ISOException.throwIt((short) 0x6303); return 0;
        case 8: return ((APDU) argument).getBuffer()[1];
        case 9: return APDU.getCurrentAPDUBuffer()[1];
        case 10: return lastClient == argument ? (short) 1 : 0;
        case 11: Shape.exhibit = new byte[1]; return 0;
        default: return ++counter;
        }
    }

    public short area() {
        return 1;
    }

    public short scaled(short factor) {
        return factor;
    }

    /** Acts on the instance whose AID ends in b, which may be another of the same context. */
    protected void run(APDU apdu, byte which, short a, short b) {
        byte[] name = {(byte) 0xF0, 0x56, 0x4D, 0x54, 0x53, 0x05, (byte) b};
        Server other = (Server) JCSystem.getAppletShareableInterfaceObject(
            JCSystem.lookupAID(name, (short) 0, (byte) name.length), (byte) 0);
        if (which == 0) {
            put(other.act(a, null));
        } else {
            put(other.counter);
            put(other.identity(false) == JCSystem.getAID());
            put(other.identity(true) == null);
        }
    }
}
