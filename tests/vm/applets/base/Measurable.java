package vmtest.base;

public interface Measurable {
    short area();

    short scaled(short factor);
}
