package vmtest.numbers;

import javacard.framework.APDU;
import vmtest.base.Subject;

/** Arithmetic, comparisons, switches, local variables and the operand stack. */
public class Numbers extends Subject {
    private static final short[] EDGES = {
        1, 2, 7, 15, 16, 17, 31, 32, 127, 128, 255, 32767, -32768, -129, -128, -2, -1, 0,
    };

    private short counter;
    private final byte[] bytes = new byte[2];

    public static void install(byte[] parameters, short offset, byte length) {
        new Numbers().enrol(parameters, offset);
    }

    protected void run(APDU apdu, byte which, short a, short b) {
        switch (which) {
        case 0x10: unary(a); break;
        case 0x11: put(table(a)); put(lookup(a)); break;
        case 0x12: put(locals(a, b, a, b)); put(references(this, null, bytes, this)); break;
        case 0x13: assignments(a, b); break;
        case 0x14: shuffles(a); break;
        default:
            for (short i = 0; i < EDGES.length; i++) {
                put(binary(which, a, EDGES[i]));
            }
        }
    }

    private static short binary(byte which, short a, short b) {
        switch (which) {
        case 0: return (short) (a + b);
        case 1: return (short) (a - b);
        case 2: return (short) (a * b);
        case 3: return (short) (a / b);
        case 4: return (short) (a % b);
        case 5: return (short) (a << b);
        case 6: return (short) (a >> b);
        case 7: return (short) (a >>> b);
        case 8: return (short) (a & b);
        case 9: return (short) (a | b);
        case 10: return (short) (a ^ b);
        default:
            short bits = 0;
            if (a == b) bits |= 1;
            if (a != b) bits |= 2;
            if (a < b) bits |= 4;
            if (a >= b) bits |= 8;
            if (a > b) bits |= 16;
            if (a <= b) bits |= 32;
            return bits;
        }
    }

    private void unary(short a) {
        put((short) -a);
        put((short) ~a);
        put((byte) a);
        short bits = 0;
        if (a == 0) bits |= 1;
        if (a != 0) bits |= 2;
        if (a < 0) bits |= 4;
        if (a >= 0) bits |= 8;
        if (a > 0) bits |= 16;
        if (a <= 0) bits |= 32;
        put(bits);
        a += 100;
        put(a);
        a += -3;
        put(a);
        a += 1000;
        put(a);
        a += -20000;
        put(a);
    }

    private static short table(short key) {
        switch (key) {
        case -2: return 3;
        case -1: return 4;
        case 0: return 5;
        case 2: return -100;
        default: return -1;
        }
    }

    private static short lookup(short key) {
        switch (key) {
        case -32768: return 1;
        case -128: return 2;
        case 0: return 3;
        case 128: return 4;
        case 32767: return 5;
        default: return -1;
        }
    }

    private static short locals(short a, short b, short c, short d) {
        short e = (short) (a + 3);
        a = (short) (b ^ e);
        b = (short) (c - a);
        c = (short) (d * b);
        d = (short) (e - c);
        return (short) (a + b + c + d);
    }

    private static short references(Object a, Object b, Object c, Object d) {
        Object e = a;
        a = b;
        b = c;
        c = d;
        d = e;
        short bits = 0;
        if (a == null) bits |= 1;
        if (b == null) bits |= 2;
        if (a != null) bits |= 4;
        if (b != null) bits |= 8;
        if (c == d) bits |= 16;
        if (b == d) bits |= 32;
        if (c != d) bits |= 64;
        if (b != d) bits |= 128;
        return bits;
    }

    private void assignments(short a, short b) {
        put(counter = a);
        put(counter++);
        put(counter += b);
        put(bytes[1] = (byte) a);
        put(bytes[1]++);
        put(bytes[1] += (byte) b);
        table(a);
    }

    /** The converter emits few stack instructions, so a transcript patches them over the xors. */
    private void shuffles(short a) {
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A01));
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A02));
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A03));
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A04));
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A05));
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A06));
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A07));
        show((short) 1, (short) 2, (short) 3, (short) (a ^ 0x5A08));
        // Makes the operand stack deep enough for the patches.
        show(a, a, a, locals(a, a, a, locals(a, a, a, a)));
    }

    private void show(short a, short b, short c, short d) {
        put(a);
        put(b);
        put(c);
        put(d);
    }
}
