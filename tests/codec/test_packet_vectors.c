/* The known answers of pySim, gsm0348 and onomondo-uicc. */
#include <string.h>

#include "tests/codec/known_packets.h"
#include "tests/codec/table.h"
#include "tests/support/harness.h"

static const char *const cipher_names[] = {
    [CIPHER_NONE] = "",
    [CIPHER_DES_CBC] = "DES-CBC",
    [CIPHER_DES_ECB] = "DES-ECB",
    [CIPHER_3DES2_CBC] = "3DES2-CBC",
    [CIPHER_3DES2_ECB] = "3DES2-ECB",
    [CIPHER_3DES3_CBC] = "3DES3-CBC",
    [CIPHER_3DES3_ECB] = "3DES3-ECB",
    [CIPHER_AES_CBC] = "AES-CBC",
};

static const char *const checksum_names[] = {
    [CHECKSUM_NONE] = "",
    [CHECKSUM_DES_MAC] = "DES-MAC8",
    [CHECKSUM_3DES2_MAC] = "3DES2-MAC8",
    [CHECKSUM_3DES3_MAC] = "3DES3-MAC8",
    [CHECKSUM_AES_CMAC4] = "AES-CMAC4",
    [CHECKSUM_AES_CMAC8] = "AES-CMAC8",
    [CHECKSUM_CRC16] = "CRC16",
    [CHECKSUM_CRC32] = "CRC32",
    [CHECKSUM_XOR4] = "XOR4",
    [CHECKSUM_XOR8] = "XOR8",
};

struct vector {
    const struct table *row;
    struct key_set set;
    struct packet_keys *keys;
    struct command_header header;
};

static size_t index_of(const char *name, const char *const *names, size_t count)
{
    size_t i = 0;
    while (i < count && strcmp(names[i], name) != 0) {
        i++;
    }
    REQUIRE(i < count);
    return i;
}

static struct key_set set_of(const struct table *row)
{
    struct key_set set = {.kic = key_of(table_bytes(row, "kic_key")),
                          .kid = key_of(table_bytes(row, "kid_key"))};
    if (set.kic.length > 0) {
        set.cipher =
            (enum cipher)index_of(table_text(row, "cipher"), cipher_names, COUNT_OF(cipher_names));
    }
    const enum checksum checksum =
        (enum checksum)index_of(table_text(row, "mac"), checksum_names, COUNT_OF(checksum_names));
    if (checksum_takes_key(checksum, 0)) {
        set.redundancy = checksum;
    } else {
        set.mac = checksum;
    }
    return set;
}

static struct command_header header_of(const struct table *row)
{
    const uint64_t spi = table_number(row, "spi");
    return (struct command_header){
        .spi1 = (uint8_t)(spi >> 8),
        .spi2 = (uint8_t)spi,
        .kic = (uint8_t)table_number(row, "kic"),
        .kid = (uint8_t)table_number(row, "kid"),
        .tar = (uint32_t)table_number(row, "tar"),
        .counter = table_number(row, "counter"),
    };
}

/* The check says whether the row was one for it. A row is never passed over without being missed.
 */
static void check_rows(bool (*check)(const struct vector *), size_t expected_count)
{
    struct table table;
    if (!table_open_shared(&table, "data/secured-packet-vectors.tsv")) {
        return;
    }
    size_t rows = 0;
    size_t checked = 0;
    for (; table_next(&table); rows++) {
        struct vector vector = {.row = &table, .set = set_of(&table), .header = header_of(&table)};
        vector.keys = keys_of(&vector.set);
        const unsigned failures = CU_get_number_of_failures();
        checked += check(&vector) ? 1 : 0;
        if (CU_get_number_of_failures() != failures) {
            printf("# in row %s\n", table_text(&table, "id"));
        }
        packet_keys_free(vector.keys);
    }
    ASSERT_NUMBER(rows, 128);
    ASSERT_NUMBER(checked, expected_count);
}

static bool has(const struct vector *vector, const char *column)
{
    return table_text(vector->row, column)[0] != '\0';
}

static bool notes(const struct vector *vector, const char *words)
{
    return strstr(table_text(vector->row, "note"), words) != NULL;
}

static bool is_forged(const struct vector *vector)
{
    return strcmp(table_text(vector->row, "status"), "reject") == 0;
}

static bool open_command(const struct vector *vector)
{
    if (!has(vector, "command_packet")) {
        return false;
    }
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder clear = BUILDER_OF_ARRAY(storage);
    struct command_packet opened;
    const struct span packet = table_bytes(vector->row, "command_packet");
    ASSERT_NUMBER(command_packet_open(vector->keys, packet, &clear, &opened), PACKET_OK);
    ASSERT_NUMBER(opened.header.spi1, vector->header.spi1);
    ASSERT_NUMBER(opened.header.spi2, vector->header.spi2);
    ASSERT_NUMBER(opened.header.kic, vector->header.kic);
    ASSERT_NUMBER(opened.header.kid, vector->header.kid);
    ASSERT_NUMBER(opened.header.tar, vector->header.tar);
    ASSERT_NUMBER(opened.header.counter, vector->header.counter);
    ASSERT_BYTES(opened.data, table_bytes(vector->row, "plain_data"));
    CU_ASSERT(command_header_fits_keys(&opened.header, &vector->set));
    return true;
}

static bool seal_command(const struct vector *vector)
{
    if (!has(vector, "command_packet") || notes(vector, "command padding is 80")) {
        return false;
    }
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    struct error error;
    CU_ASSERT(command_packet_seal(vector->keys, &vector->header,
                                  table_bytes(vector->row, "plain_data"), &out, &error));
    ASSERT_BYTES(builder_span(&out), table_bytes(vector->row, "command_packet"));
    return true;
}

static bool open_response(const struct vector *vector)
{
    if (!has(vector, "response_packet")) {
        return false;
    }
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder clear = BUILDER_OF_ARRAY(storage);
    struct response_packet opened;
    struct error error = {""};
    const bool accepted =
        response_packet_open(vector->keys, &vector->header,
                             table_bytes(vector->row, "response_packet"), &clear, &opened, &error);
    ASSERT_NUMBER(accepted, !is_forged(vector));
    if (is_forged(vector)) {
        ASSERT_CONTAINS(error.message, "checksum is wrong");
        return true;
    }
    ASSERT_NUMBER(opened.tar, vector->header.tar);
    ASSERT_NUMBER(opened.counter, vector->header.counter);
    ASSERT_NUMBER(opened.status, table_number(vector->row, "status"));
    ASSERT_BYTES(opened.data, table_bytes(vector->row, "response_data"));
    CU_ASSERT_FALSE(opened.unprotected);
    return true;
}

static bool seal_response(const struct vector *vector)
{
    if (!has(vector, "response_packet") || is_forged(vector) ||
        notes(vector, "response padding is 80")) {
        return false;
    }
    const struct response_packet response = {
        .tar = vector->header.tar,
        .counter = vector->header.counter,
        .status = (uint8_t)table_number(vector->row, "status"),
        .data = table_bytes(vector->row, "response_data"),
    };
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    struct error error;
    CU_ASSERT(response_packet_seal(vector->keys, &vector->header, &response, &out, &error));
    ASSERT_BYTES(builder_span(&out), table_bytes(vector->row, "response_packet"));
    return true;
}

static bool has_packet(const struct vector *vector)
{
    return has(vector, "command_packet") || has(vector, "response_packet");
}

TEST(every_vector_holds_a_command_or_a_response)
{
    check_rows(has_packet, 128);
}

TEST(the_commands_of_peers_are_opened)
{
    check_rows(open_command, 117);
}

TEST(commands_padded_with_zeros_are_sealed_as_peers_seal_them)
{
    check_rows(seal_command, 115);
}

TEST(the_responses_of_peers_are_opened_and_the_forged_one_is_refused)
{
    check_rows(open_response, 23);
}

TEST(responses_padded_with_zeros_are_sealed_as_peers_seal_them)
{
    check_rows(seal_response, 19);
}
