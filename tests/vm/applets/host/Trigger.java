package vmtest.host;

public interface Trigger {
    short fire(short which);
}
