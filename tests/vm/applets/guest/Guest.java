package vmtest.guest;

import javacard.framework.*;
import vmtest.host.*;

/** For what cref cannot show: triggers, suspension, limits and the accounting of memory. */
public class Guest extends Applet implements Trigger {
    private static short installs;
    private static Trigger entry;

    private final byte[] ballast = new byte[1000];
    private final byte[] onDeselect =
        JCSystem.makeTransientByteArray((short) 10, JCSystem.CLEAR_ON_DESELECT);
    private short field;

    public static void install(byte[] parameters, short offset, byte length) {
        installs++;
        entry = Host.entry();
        Guest guest = new Guest();
        if (length > 0) {
            guest.fire(parameters[offset]);
        }
        guest.register();
    }

    public void process(APDU apdu) {
    }

    public short fire(short which) {
        switch (which) {
        case 0: return installs;
        case 1:
            short[] held = {1000};
            try {
                return (short) (Host.await() + held[0]);
            } catch (ISOException e) {
                return e.getReason();
            }
        case 2:
            JCSystem.beginTransaction();
            field = 5;
            Host.await();
            return (short) (field + JCSystem.getTransactionDepth());
        case 3:
            while (true) {
                field++;
            }
        case 4: return fire(which);
        case 5:
            JCSystem.beginTransaction();
            byte[] made = new byte[100];
            JCSystem.abortTransaction();
            return made == null ? (short) 1 : 0;
        case 6:
            JCSystem.requestObjectDeletion();
            return (short) new byte[500].length;
        case 7: return onDeselect[0];
        case 8: return entry == null ? -1 : entry.fire((short) 20);
        case 9: return (short) new short[32767].length;
        default:
            JCSystem.beginTransaction();
            return ++field;
        }
    }
}
