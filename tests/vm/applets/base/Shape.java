package vmtest.base;

/** A library class for other packages to extend, with each kind of member. */
public class Shape implements Measurable {
    public static short created;
    public static byte preset = -7;
    public static short widePreset = 0x1234;
    /** Any context can leave an object here for any other. */
    public static Object exhibit;

    public short width;
    public Object label;
    protected byte height;

    public Shape(short width, byte height) {
        this.width = width;
        this.height = height;
        created++;
    }

    public static byte[] allocate(short length) {
        return new byte[length];
    }

    public short area() {
        return (short) (width * height);
    }

    public short scaled(short factor) {
        return (short) (area() * factor);
    }

    public short callHidden() {
        return hidden();
    }

    short hidden() {
        return 100;
    }
}
