package vmtest.runtime;

import javacard.framework.*;
import vmtest.base.Subject;

/** Transactions, transient arrays, Util, AID and OwnerPIN. */
public class Services extends Subject {
    private static final byte[] PATTERN = {1, 2, 3, 4, 5, 6, (byte) 0x80, 0x7F};
    private static short shared;

    private final byte[] bytes = new byte[8];
    private final byte[] onReset = JCSystem.makeTransientByteArray((short) 2, JCSystem.CLEAR_ON_RESET);
    private final short[] onDeselect =
        JCSystem.makeTransientShortArray((short) 1, JCSystem.CLEAR_ON_DESELECT);
    private final Object[] objects =
        JCSystem.makeTransientObjectArray((short) 1, JCSystem.CLEAR_ON_DESELECT);
    private final OwnerPIN pin = new OwnerPIN((byte) 3, (byte) 4);
    private final AID aid = new AID(PATTERN, (short) 0, (byte) 6);
    private short field;
    private Object kept;

    public static void install(byte[] parameters, short offset, byte length) {
        new Services().enrol(parameters, offset);
    }

    protected void run(APDU apdu, byte which, short a, short b) {
        switch (which) {
        case 0: showState(); break;
        case 1: transaction(a, b); break;
        case 2: misuseTransaction(a); break;
        case 3: makeTransient((byte) (a >> 8), (byte) a, b); break;
        case 4: util((byte) (a >> 8), (byte) a, (byte) (b >> 8), (byte) b); break;
        case 5: aid((byte) (a >> 8), (byte) a, (byte) (b >> 8), (byte) b); break;
        case 6: pin(a, (byte) (b >> 8), (byte) b); break;
        default:
            put(JCSystem.getVersion());
            put(JCSystem.getAssignedChannel());
            put(JCSystem.isObjectDeletionSupported());
            put(JCSystem.isTransient(null));
            put(JCSystem.getAvailableMemory((byte) a) > 0);
        }
    }

    private void showState() {
        put(field);
        put(shared);
        put(bytes);
        put(onReset);
        put(onDeselect[0]);
        put(objects[0] == null);
        put(kept == null);
        put(JCSystem.getTransactionDepth());
    }

    private void transaction(short ending, short value) {
        JCSystem.beginTransaction();
        field = 1;
        field = shared = onDeselect[0] = value;
        bytes[0] = onReset[0] = (byte) value;
        objects[0] = this;
        kept = kept == null ? bytes : null;
        Util.setShort(bytes, (short) 1, value);
        Util.arrayCopy(bytes, (short) 1, bytes, (short) 3, (short) 2);
        showState();
        if (ending == 0) {
            JCSystem.commitTransaction();
        } else {
            JCSystem.abortTransaction();
        }
        showState();
    }

    private void misuseTransaction(short how) {
        switch (how) {
        case 0: JCSystem.commitTransaction(); break;
        case 1: JCSystem.abortTransaction(); break;
        case 2:
            JCSystem.beginTransaction();
            try {
                JCSystem.beginTransaction();
            } finally {
                put(JCSystem.getTransactionDepth());
                JCSystem.abortTransaction();
            }
            break;
        case 3:
            JCSystem.beginTransaction();
            field = shared = 0x0BAD;
            break;
        case 4:
            byte[] large = new byte[5000];
            JCSystem.beginTransaction();
            try {
                field = 0x0BAD;
                put(JCSystem.getUnusedCommitCapacity() < JCSystem.getMaxCommitCapacity());
                Util.arrayCopy(large, (short) 0, large, (short) 1, (short) 4999);
            } finally {
                JCSystem.abortTransaction();
            }
            break;
        case 5:
            JCSystem.beginTransaction();
            Util.arrayFillNonAtomic(bytes, (short) 6, (short) 1, (byte) 0x55);
            Util.arrayCopyNonAtomic(PATTERN, (short) 0, bytes, (short) 7, (short) 1);
            JCSystem.abortTransaction();
            break;
        default:
            kept = null;
            JCSystem.beginTransaction();
            Object made = kept = new byte[1];
            JCSystem.abortTransaction();
            put(kept == null);
            put(made == null);
        }
    }

    private void makeTransient(byte kind, byte event, short length) {
        Object made;
        switch (kind) {
        case 0: made = JCSystem.makeTransientBooleanArray(length, event); break;
        case 1: made = JCSystem.makeTransientByteArray(length, event); break;
        case 2: made = JCSystem.makeTransientShortArray(length, event); break;
        default: made = JCSystem.makeTransientObjectArray(length, event);
        }
        put(JCSystem.isTransient(made));
        put(made instanceof boolean[]);
        put(made instanceof byte[]);
        put(made instanceof short[]);
        put(made instanceof Object[]);
    }

    /** Methods from 0x10 on are given null. */
    private void util(byte method, short from, short to, short length) {
        Util.arrayCopy(PATTERN, (short) 0, bytes, (short) 0, (short) 8);
        byte[] array = method < 0x10 ? bytes : null;
        try {
            switch (method & 0x0F) {
            case 0: put(Util.arrayCopy(bytes, from, array, to, length)); break;
            case 1: put(Util.arrayCopyNonAtomic(array, from, bytes, to, length)); break;
            case 2: put(Util.arrayCompare(bytes, from, array, to, length)); break;
            case 3: put(Util.arrayFillNonAtomic(array, from, length, (byte) to)); break;
            case 4: put(Util.getShort(array, from)); break;
            case 5: put(Util.setShort(array, from, (short) 0xABCD)); break;
            default: put(Util.makeShort((byte) from, (byte) to));
            }
        } finally {
            put(bytes);
        }
    }

    private void aid(byte method, short offset, short from, byte length) {
        Util.arrayFillNonAtomic(bytes, (short) 0, (short) 8, (byte) 0);
        byte[] pattern = method < 0x10 ? PATTERN : null;
        switch (method & 0x0F) {
        case 0:
            AID other = new AID(pattern, offset, length);
            put(aid.equals(other));
            put(aid.RIDEquals(other));
            put(aid.equals(null));
            put(aid.RIDEquals(null));
            put(aid.equals(this));
            break;
        case 1: put(aid.equals(pattern, offset, length)); break;
        case 2: put(aid.partialEquals(pattern, offset, length)); break;
        case 3: put(JCSystem.lookupAID(pattern, offset, length) == null); break;
        case 4: put(aid.getBytes(bytes, offset)); put(bytes); break;
        default: put(aid.getPartialBytes(from, bytes, offset, length)); put(bytes);
        }
    }

    private void pin(short action, byte offset, byte length) {
        PIN view = pin;
        try {
            switch (action) {
            case 0: break;
            case 1: pin.update(PATTERN, offset, length); break;
            case 2: put(view.check(PATTERN, offset, length)); break;
            case 3: view.reset(); break;
            case 4: pin.resetAndUnblock(); break;
            case 5: put(pin.check(null, offset, length)); break;
            case 6: put(new OwnerPIN(offset, length).getTriesRemaining()); break;
            default:
                JCSystem.beginTransaction();
                put(pin.check(PATTERN, offset, length));
                JCSystem.abortTransaction();
            }
        } finally {
            put(view.getTriesRemaining());
            put(view.isValidated());
        }
    }
}
