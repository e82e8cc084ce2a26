package vmtest.objects;

import javacard.framework.*;
import vmtest.base.*;

interface Named extends Measurable {
    byte name();
}

/** Leaves name() to its subclass. */
abstract class Solid extends Shape implements Named {
    Solid(short width) {
        super(width, (byte) 3);
    }

    abstract short depth();

    public short area() {
        return (short) (super.area() * depth());
    }

    /** Does not override the library's method, which is visible only there. */
    short hidden() {
        return 200;
    }
}

class Cube extends Solid {
    byte small;
    short large;
    Object reference;

    Cube(short width) {
        super(width);
    }

    short depth() {
        return (short) (height + 2);
    }

    public byte name() {
        return 'C';
    }

    public boolean equals(Object other) {
        return other instanceof Cube;
    }

    /** A transcript patches these stores into putfield_this, which the converter never emits. */
    public short own(short value) {
        small = (byte) value;
        large = value;
        reference = this;
        return reference == this ? (short) (small + large) : 0;
    }
}

class Refusal extends ISOException {
    Refusal(short reason) {
        super(reason);
    }

    public short getReason() {
        return (short) (super.getReason() + 1);
    }
}

/** Fields, arrays, dispatch, casts and exceptions. */
public class Objects extends Subject {
    static byte[] presetBytes = {1, -2, 3};
    static short[] presetShorts = {0x1234, -2};
    static boolean[] presetFlags = {true, false};
    static byte small = -5;
    static short large = -300;
    static short zero;
    static Object reference;

    private final Cube cube = new Cube((short) 7);
    private final Shape shape = new Shape((short) 4, (byte) -2);
    private final Refusal refusal = new Refusal((short) 0x6300);
    private final Object[] samples = {
        null, new Object(), shape, cube, new boolean[2], new byte[2], new short[2], new Object[2],
        new Shape[2], new Cube[2], new Measurable[2], new Named[2], refusal,
    };

    public static void install(byte[] parameters, short offset, byte length) {
        new Objects().enrol(parameters, offset);
    }

    protected void run(APDU apdu, byte which, short a, short b) throws Exception {
        switch (which) {
        case 0: statics(a); break;
        case 1: fields(b == 0 ? cube : null, a); break;
        case 2: dispatch(); break;
        case 3: types(samples[a]); break;
        case 4: casts(samples[a]); break;
        case 5: stores((Object[]) samples[a]); break;
        case 6: element(a, b); break;
        case 7: create(a, b); break;
        case 8: raise(a); break;
        case 9: put(handlers(a)); break;
        case 10: put(sum(a)); break;
        case 12: put(cube.hidden()); break;
        case 13: put(cube.callHidden()); break;
        case 14: put(shape.callHidden()); break;
        default: put(many(a, b, a, b, a, b, a, b, a, b, a, b, a, b, a, b, (short) 1));
        }
    }

    private void statics(short value) {
        put(presetBytes);
        put(presetShorts[0]);
        put(presetShorts[1]);
        put(presetFlags[0]);
        put(presetFlags[1]);
        put(small);
        put(large);
        put(zero);
        put(reference == null);
        put(Shape.created);
        put(Shape.preset);
        put(Shape.widePreset);
        Shape.preset = small = presetBytes[1] = (byte) value;
        Shape.widePreset = large = value;
        reference = presetBytes;
    }

    private void fields(Cube other, short value) {
        other.small = (byte) value;
        other.large = other.width = value;
        other.reference = other.label = shape;
        put(other.small);
        put(other.large);
        put(other.width);
        put(other.reference == other.label);
        put(other.own((short) ~value));
    }

    private void dispatch() {
        Measurable plain = shape;
        Measurable derived = cube;
        Named named = cube;
        Solid solid = cube;
        put(plain.area());
        put(plain.scaled((short) 3));
        put(derived.area());
        put(named.scaled((short) -2));
        put(named.name());
        put(solid.name());
        put(shape.equals(cube));
        put(shape.equals(shape));
        put(samples[3].equals(new Cube((short) 1)));
        put(samples[5].equals(samples[5]));
        put(samples[5].equals(samples[6]));
        put(Shape.allocate((short) 3));
    }

    private void types(Object sample) {
        put(sample instanceof Object);
        put(sample instanceof Shape);
        put(sample instanceof Solid);
        put(sample instanceof Measurable);
        put(sample instanceof Named);
        put(sample instanceof Shareable);
        put(sample instanceof RuntimeException);
        put(sample instanceof boolean[]);
        put(sample instanceof byte[]);
        put(sample instanceof short[]);
        put(sample instanceof Object[]);
        put(sample instanceof Shape[]);
        put(sample instanceof Cube[]);
        put(sample instanceof Measurable[]);
        put(sample instanceof Named[]);
    }

    private void casts(Object sample) {
        for (short i = 0; i < 7; i++) {
            try {
                switch (i) {
                case 0: put((Shape) sample == null); break;
                case 1: put((Cube) sample == null); break;
                case 2: put((Named) sample == null); break;
                case 3: put((byte[]) sample == null); break;
                case 4: put((short[]) sample == null); break;
                case 5: put((Shape[]) sample == null); break;
                default: put((Measurable[]) sample == null);
                }
            } catch (ClassCastException e) {
                putThrown(e);
            }
        }
    }

    private void stores(Object[] array) {
        for (short i = 0; i < samples.length; i++) {
            try {
                array[1] = samples[i];
                put(array[1] == samples[i]);
            } catch (ArrayStoreException e) {
                putThrown(e);
            }
        }
    }

    private void element(short kind, short index) {
        byte[] none = null;
        switch (kind) {
        case 0: put(((boolean[]) samples[4])[index]); break;
        case 1: put(((byte[]) samples[5])[index]); break;
        case 2: put(((short[]) samples[6])[index]); break;
        case 3: put(((Object[]) samples[7])[index] == null); break;
        case 4: ((boolean[]) samples[4])[index] = true; break;
        case 5: ((byte[]) samples[5])[index] = -3; break;
        case 6: ((short[]) samples[6])[index] = -300; break;
        case 7: ((Object[]) samples[7])[index] = this; break;
        case 8: put(none[index]); break;
        case 9: none[index] = 1; break;
        default: put((short) none.length);
        }
    }

    private void create(short kind, short length) {
        switch (kind) {
        case 0: put((short) new boolean[length].length); break;
        case 1: put((short) new byte[length].length); break;
        case 2: put((short) new short[length].length); break;
        default: put((short) new Shape[length].length);
        }
    }

    private void raise(short kind) throws Exception {
        Named nobody = null;
        Shape nothing = null;
        RuntimeException none = null;
        switch (kind) {
        case 0: return;
        case 1: throw refusal;
        case 2: throw none;
        case 3: nobody.name(); break;
        case 4: nothing.area(); break;
        case 5: ISOException.throwIt((short) 0x6A80); break;
        case 6: UserException.throwIt((short) 7); break;
        case 7: CardException.throwIt((short) 8); break;
        case 8: CardRuntimeException.throwIt((short) 9); break;
        case 9: PINException.throwIt((short) 10); break;
        case 10: APDUException.throwIt((short) 11); break;
        case 11: SystemException.throwIt((short) 12); break;
        case 12: TransactionException.throwIt((short) 13); break;
        case 13: throw new UserException();
        case 14: throw new Exception();
        case 15: throw new ArithmeticException();
        case 16: throw new ArrayIndexOutOfBoundsException();
        default:
            refusal.setReason(kind);
            throw refusal;
        }
    }

    private short handlers(short kind) throws Exception {
        try {
            try {
                raise(kind);
                return 1;
            } catch (Refusal e) {
                put(e == refusal);
                throw e;
            } catch (IndexOutOfBoundsException e) {
                return 2;
            } catch (UserException e) {
                put(e.getReason());
            } finally {
                put((short) 0xF1);
            }
        } catch (ISOException e) {
            return e.getReason();
        } finally {
            put((short) 0xF2);
        }
        return 3;
    }

    private static short sum(short n) {
        return n == 0 ? 0 : (short) (n + sum((short) (n - 1)));
    }

    /** Needs an extended method header. */
    private static short many(short a, short b, short c, short d, short e, short f, short g,
                              short h, short i, short j, short k, short l, short m, short n,
                              short o, short p, short q) {
        return (short) (a - b + c * d - e + f - g + h * i - j + k - l + m * n - o + p - q);
    }
}
