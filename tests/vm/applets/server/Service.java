package vmtest.server;

import javacard.framework.AID;
import javacard.framework.ISOException;
import javacard.framework.Shareable;
import vmtest.base.Shape;

public interface Service extends Shareable {
    Object sample(short index);

    Shape shape();

    byte[] bytes();

    ISOException exception();

    AID identity(boolean previous);

    /** Does something in the server's context. */
    short act(short what, Object argument);
}
