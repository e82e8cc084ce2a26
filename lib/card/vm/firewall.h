/* Who may touch which object. Each function fails if the thread has, or after it has thrown. */
#ifndef SIMPROOF_CARD_VM_FIREWALL_H
#define SIMPROOF_CARD_VM_FIREWALL_H

#include "lib/card/vm/thread.h"

/* An object of the active context or of the runtime. */
struct vm_object *firewall_object(struct vm_thread *thread, vm_ref handle);

/* Also another context's object, if it is used through a shareable interface. */
struct vm_object *firewall_object_as(struct vm_thread *thread, vm_ref handle, struct vm_type type);

/* An array of that kind. ARRAY_OF_BYTE admits booleans, which share its instructions. */
struct vm_object *firewall_array(struct vm_thread *thread, vm_ref handle, enum object_kind kind);

/* Whether a field or an array may hold the reference. */
bool firewall_may_store(struct vm_thread *thread, vm_ref handle);

/* Whether the active context is the selected applet's, as CLEAR_ON_DESELECT demands. */
bool firewall_context_selected(const struct vm_thread *thread);

#endif
