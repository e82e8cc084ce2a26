#include "lib/card/vm/walk.h"

#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/bytes/reader.h"

struct code_walk code_walk_begin(const struct vm_package *package)
{
    return (struct code_walk){
        .package = package,
        .seen = memory_alloc(package->code.length, sizeof(bool)),
        .pending = memory_alloc(package->code.length, sizeof(size_t)),
    };
}

void code_walk_end(struct code_walk *walk)
{
    free(walk->seen);
    free(walk->pending);
}

static void add(struct code_walk *walk, size_t offset)
{
    if (offset >= walk->package->code.length) {
        walk->broken = true;
    } else if (!walk->seen[offset]) {
        walk->seen[offset] = true;
        walk->pending[walk->pending_count++] = offset;
    }
}

void code_walk_add_method(struct code_walk *walk, uint16_t offset)
{
    struct method_header header;
    if (!package_method_header(walk->package, offset, &header)) {
        walk->broken = true;
        walk->offset = offset;
    } else if (!header.is_abstract) {
        add(walk, header.start);
    }
}

static void add_table(struct code_walk *walk, struct span offsets)
{
    struct reader reader = reader_of(offsets);
    while (reader_has_more(&reader)) {
        uint16_t offset = reader_u16(&reader);
        if (offset != METHOD_INHERITED) {
            code_walk_add_method(walk, offset);
        }
    }
}

void code_walk_add_all(struct code_walk *walk)
{
    const struct vm_package *package = walk->package;
    for (size_t i = 0; i < package->applet_class_count; i++) {
        code_walk_add_method(walk, package->applet_classes[i].install.offset);
    }
    for (size_t i = 0; i < package->class_count; i++) {
        add_table(walk, package->classes[i].public_methods.offsets);
        add_table(walk, package->classes[i].package_methods.offsets);
    }
    for (size_t i = 0; i < package->export_count; i++) {
        add_table(walk, package->exports[i].method_offsets);
    }
    for (size_t i = 0; i < package->pool_count; i++) {
        if (package->pool[i].method.package == package) {
            code_walk_add_method(walk, package->pool[i].method.offset);
        }
    }
    for (size_t i = 0; i < package->handler_count; i++) {
        add(walk, package->handlers[i].target);
    }
}

bool code_walk_next(struct code_walk *walk, struct instruction_at *at)
{
    if (walk->broken || walk->pending_count == 0) {
        return false;
    }
    size_t offset = walk->pending[--walk->pending_count];
    walk->offset = offset;
    if (!opcode_decode(walk->package->code, offset, at) ||
        at->length > walk->package->code.length - walk->covered) {
        /* More bytes than there are: instructions overlap, and the walk might take very long. */
        walk->broken = true;
        return false;
    }
    walk->covered += at->length;
    enum control_flow flow = at->opcode->flow;
    if (flow == FLOW_NEXT || flow == FLOW_BRANCH) {
        add(walk, offset + at->length);
    }
    if (flow != FLOW_NEXT && flow != FLOW_END) {
        add(walk, offset + (size_t)operand_signed(at));
    }
    if (flow == FLOW_TABLE_SWITCH || flow == FLOW_LOOKUP_SWITCH) {
        for (size_t i = 0; i < switch_case_count(at); i++) {
            add(walk, offset + (size_t)switch_case_offset(at, i));
        }
    }
    return true;
}
