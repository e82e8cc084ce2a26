package vmtest.host;

/** Only to convert against: test_machine.c supplies this package in C. */
public class Host {
    private Host() {
    }

    public static short await() {
        return 0;
    }

    public static Trigger entry() {
        return null;
    }
}
