package vmtest.base;

import javacard.framework.*;

/**
 * Runs case P1 on the two shorts of the command, and answers with the shorts that the case puts.
 * An exception adds EExx for its class, and its reason if it has one.
 */
public abstract class Subject extends Applet {
    private final byte[] answer = JCSystem.makeTransientByteArray((short) 80, JCSystem.CLEAR_ON_RESET);
    private final short[] length = JCSystem.makeTransientShortArray((short) 1, JCSystem.CLEAR_ON_RESET);

    protected abstract void run(APDU apdu, byte which, short a, short b) throws Exception;

    public final void enrol(byte[] parameters, short offset) {
        register(parameters, (short) (offset + 1), parameters[offset]);
    }

    public void process(APDU apdu) {
        if (selectingApplet()) {
            return;
        }
        byte[] buffer = apdu.getBuffer();
        apdu.setIncomingAndReceive();
        length[0] = 0;
        try {
            run(apdu, buffer[ISO7816.OFFSET_P1], Util.getShort(buffer, (short) 5),
                Util.getShort(buffer, (short) 7));
        } catch (Throwable thrown) {
            putThrown(thrown);
        }
        apdu.setOutgoing();
        apdu.setOutgoingLength(length[0]);
        apdu.sendBytesLong(answer, (short) 0, length[0]);
    }

    public final void put(short value) {
        length[0] = Util.setShort(answer, length[0], value);
    }

    public final void put(boolean value) {
        put(value ? (short) 1 : (short) 0);
    }

    public final void put(byte[] bytes) {
        length[0] = Util.arrayCopyNonAtomic(bytes, (short) 0, answer, length[0], (short) bytes.length);
    }

    public final void putThrown(Throwable thrown) {
        put(Util.makeShort((byte) 0xEE, classOf(thrown)));
        if (thrown instanceof CardRuntimeException) {
            put(((CardRuntimeException) thrown).getReason());
        } else if (thrown instanceof CardException) {
            put(((CardException) thrown).getReason());
        }
    }

    private static byte classOf(Throwable thrown) {
        if (thrown instanceof ArrayIndexOutOfBoundsException) return 0x01;
        if (thrown instanceof NegativeArraySizeException) return 0x02;
        if (thrown instanceof NullPointerException) return 0x03;
        if (thrown instanceof ClassCastException) return 0x04;
        if (thrown instanceof ArithmeticException) return 0x05;
        if (thrown instanceof SecurityException) return 0x06;
        if (thrown instanceof ArrayStoreException) return 0x07;
        if (thrown instanceof ISOException) return 0x11;
        if (thrown instanceof PINException) return 0x12;
        if (thrown instanceof APDUException) return 0x13;
        if (thrown instanceof SystemException) return 0x14;
        if (thrown instanceof TransactionException) return 0x15;
        if (thrown instanceof CardRuntimeException) return 0x10;
        if (thrown instanceof UserException) return 0x21;
        if (thrown instanceof CardException) return 0x20;
        return thrown instanceof RuntimeException ? (byte) 0x30 : (byte) 0x31;
    }
}
