package vmtest.wide;

import javacard.framework.APDU;
import vmtest.base.Subject;

/** The wide instructions: branches over 127 bytes, and fields past constant 255. */
public class Wide extends Subject {
    private final Last last = new Last();
    private final short[] v = new short[16];

    public static void install(byte[] parameters, short offset, byte length) {
        new Wide().enrol(parameters, offset);
    }

    protected void run(APDU apdu, byte which, short a, short b) {
        if (which == 0) {
            fields(last, a);
        } else {
            branches(a, b);
        }
    }

    /** All conditions hold, but for the one whose operand is changed. */
    private void branches(short index, short value) {
        short[] v = this.v;
        v[0] = v[3] = v[5] = v[6] = v[8] = 0;
        v[1] = v[4] = v[7] = v[9] = 1;
        v[2] = -1;
        v[10] = v[13] = v[15] = 5;
        v[11] = v[14] = 6;
        v[12] = 4;
        v[index] = value;
        if (v[0] == 0 && v[1] != 0 && v[2] < 0 && v[3] >= 0 && v[4] > 0 && v[5] <= 0
            && pick(v[6]) == null && pick(v[7]) != null && pick(v[8]) != this && pick(v[9]) == this
            && v[10] == 5 && v[11] != 5 && v[12] < 5 && v[13] >= 5 && v[14] > 5 && v[15] <= 5) {
            short x = value;
            x = (short) (x * 0x1113 + v[9] * 0x0123 - v[8] * 0x0456);
            x = (short) (x * 0x2224 + v[10] * 0x0123 - v[9] * 0x0456);
            x = (short) (x * 0x3335 + v[11] * 0x0123 - v[10] * 0x0456);
            x = (short) (x * 0x4446 + v[12] * 0x0123 - v[11] * 0x0456);
            x = (short) (x * 0x5557 + v[13] * 0x0123 - v[12] * 0x0456);
            x = (short) (x * 0x6668 + v[14] * 0x0123 - v[13] * 0x0456);
            x = (short) (x * 0x7779 + v[15] * 0x0123 - v[14] * 0x0456);
            put(x);
        } else {
            short x = index;
            x = (short) (x * 0x1115 + v[9] * 0x0321 - v[8] * 0x0654);
            x = (short) (x * 0x2226 + v[10] * 0x0321 - v[9] * 0x0654);
            x = (short) (x * 0x3337 + v[11] * 0x0321 - v[10] * 0x0654);
            x = (short) (x * 0x4448 + v[12] * 0x0321 - v[11] * 0x0654);
            x = (short) (x * 0x5559 + v[13] * 0x0321 - v[12] * 0x0654);
            x = (short) (x * 0x666A + v[14] * 0x0321 - v[13] * 0x0654);
            x = (short) (x * 0x777B + v[15] * 0x0321 - v[14] * 0x0654);
            put(x);
        }
        put(index);
    }

    private Object pick(short value) {
        return value == 0 ? null : this;
    }

    private void fields(Last fields, short value) {
        fields.reference = this;
        fields.small = (byte) value;
        fields.large = value;
        put(fields.reference == this);
        put(fields.small);
        put(fields.large);
    }
}
