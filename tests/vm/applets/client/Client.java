package vmtest.client;

import javacard.framework.*;
import vmtest.base.*;
import vmtest.server.Service;

/** Tries every kind of access on objects of another context and of the runtime. */
public class Client extends Subject {
    private static final byte[] SERVER = {(byte) 0xF0, 0x56, 0x4D, 0x54, 0x53, 0x05, 0x01};

    private static Object shared;
    private final byte[] own = new byte[2];
    private final Object[] slots = new Object[1];
    private Object kept;

    public static void install(byte[] parameters, short offset, byte length) {
        new Client().enrol(parameters, offset);
    }

    protected void run(APDU apdu, byte which, short a, short b) {
        if (which == 0) {
            kept = shared = slots[0] = Shape.exhibit = null;
            return;
        }
        AID server = JCSystem.lookupAID(SERVER, (short) 0, (byte) SERVER.length);
        Service service =
            (Service) JCSystem.getAppletShareableInterfaceObject(server, which == 1 ? (byte) a : 0);
        switch (which) {
        case 1:
            put(server == null);
            put(service == null);
            break;
        case 2:
            put(service.identity(false) == server);
            put(service.identity(true) == JCSystem.getAID());
            put(JCSystem.getPreviousContextAID() == null);
            put(JCSystem.isAppletActive(server));
            put(JCSystem.isAppletActive(JCSystem.getAID()));
            break;
        case 3: inspect(sample(apdu, service, a)); break;
        case 4: keep(sample(apdu, service, a)); break;
        case 5: put(service.act(a, sample(apdu, service, b))); break;
        case 6: reach(service, a); break;
        case 7:
            JCSystem.beginTransaction();
            put(service.act((short) 12, null));
            JCSystem.abortTransaction();
            put(service.act((short) 12, null));
            break;
        case 8: kept = sample(apdu, service, a); break;
        default:
            try {
                service.act(a, null);
            } catch (ISOException e) {
                put((short) 0xCA);
                put(e.getReason());
            }
        }
    }

    private Object sample(APDU apdu, Service service, short index) {
        switch (index) {
        case 8: return apdu;
        case 9: return apdu.getBuffer();
        case 10: return JCSystem.getAID();
        case 11: return own;
        case 12:
            try {
                ISOException.throwIt((short) 1);
            } catch (ISOException e) {
                return e;
            }
        case 13: return service.identity(false);
        default: return service.sample(index);
        }
    }

    private void inspect(Object sample) {
        for (short i = 0; i < 9; i++) {
            try {
                switch (i) {
                case 0: put(sample instanceof Shape); break;
                case 1: put(sample instanceof byte[]); break;
                case 2: put(sample instanceof Service); break;
                case 3: put(sample instanceof Shareable); break;
                case 4: put(sample instanceof Measurable); break;
                case 5: put(sample.equals(sample)); break;
                case 6: put((Service) sample == null); break;
                case 7: put(JCSystem.getAID().equals(sample)); break;
                default: put(JCSystem.isTransient(sample));
                }
            } catch (RuntimeException e) {
                putThrown(e);
            }
        }
    }

    private void keep(Object sample) {
        for (short i = 0; i < 3; i++) {
            try {
                switch (i) {
                case 0: kept = sample; break;
                case 1: shared = sample; break;
                default: slots[0] = sample;
                }
                put(true);
            } catch (SecurityException e) {
                putThrown(e);
            }
        }
    }

    /** Typed references need no cast, so the access itself meets the firewall. */
    private void reach(Service service, short how) throws ISOException {
        Shape shape = service.shape();
        byte[] bytes = service.bytes();
        switch (how) {
        case 0: put(shape.width); break;
        case 1: shape.width = 1; break;
        case 2: put(shape.area()); break;
        case 3: put(((Measurable) shape).area()); break;
        case 4: put(bytes[0]); break;
        case 5: bytes[0] = 1; break;
        case 6: put((short) bytes.length); break;
        case 7: put(bytes[9]); break;
        case 8: Util.arrayCopy(bytes, (short) 0, own, (short) 0, (short) 1); break;
        case 9: Util.arrayCopyNonAtomic(own, (short) 0, bytes, (short) 0, (short) 1); break;
        case 10: Util.arrayFillNonAtomic(bytes, (short) 0, (short) 1, (byte) 0); break;
        case 11: put(Util.arrayCompare(own, (short) 0, bytes, (short) 0, (short) 1)); break;
        case 12: put(Util.getShort(bytes, (short) 0)); break;
        case 13: put(JCSystem.getAID().getBytes(bytes, (short) 0)); break;
        default: throw service.exception();
        }
    }
}
