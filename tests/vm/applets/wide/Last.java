package vmtest.wide;

class Last {
    Object reference;
    byte small;
    short large;
}
