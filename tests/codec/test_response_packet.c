#include "tests/codec/damage.h"
#include "tests/codec/known_packets.h"
#include "tests/support/harness.h"

/* The side that sent a command, and what it made of the last response. */
struct sender {
    struct packet_keys *keys;
    struct command_header command;
    uint8_t clear[PACKET_SIZE_MAX];
    struct response_packet opened;
    struct error error;
};

static struct sender sender_of(const struct known_exchange *known, uint8_t spi2)
{
    struct sender sender = {.keys = keys_of(&known->set), .command = known->header};
    sender.command.spi2 = spi2;
    return sender;
}

static bool receive(struct sender *sender, struct span packet)
{
    struct builder clear = BUILDER_OF_ARRAY(sender->clear);
    sender->error.message[0] = '\0';
    return response_packet_open(sender->keys, &sender->command, packet, &clear, &sender->opened,
                                &sender->error);
}

/* From a card with these keys, which secures the response as this SPI2 says. */
static bool receive_from(struct sender *sender, const struct key_set *set, uint8_t spi2,
                         const struct response_packet *response)
{
    struct command_header command = sender->command;
    command.spi2 = spi2;
    struct packet_keys *keys = keys_of(set);
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder packet = BUILDER_OF_ARRAY(storage);
    CU_ASSERT(response_packet_seal(keys, &command, response, &packet, &sender->error));
    packet_keys_free(keys);
    return receive(sender, builder_span(&packet));
}

TEST(known_responses_are_sealed_and_opened)
{
    for (enum known_name name = 0; name < KNOWN_COUNT; name++) {
        const struct known_exchange known = known_exchange(name);
        struct sender sender = sender_of(&known, known.header.spi2);
        const struct response_packet response = {.counter = 1, .data = hex(KNOWN_RESPONSE_DATA)};
        uint8_t storage[PACKET_SIZE_MAX];
        struct builder out = BUILDER_OF_ARRAY(storage);
        CU_ASSERT(response_packet_seal(sender.keys, &known.header, &response, &out, &sender.error));
        ASSERT_BYTES(builder_span(&out), known.response);

        builder_put(&out, hex("FFFF")); /* past RPL */
        CU_ASSERT(receive(&sender, builder_span(&out)));
        ASSERT_NUMBER(sender.opened.counter, 1);
        ASSERT_NUMBER(sender.opened.status, PACKET_OK);
        ASSERT_HEX(sender.opened.data, KNOWN_RESPONSE_DATA);
        CU_ASSERT_FALSE(sender.opened.unprotected);
        packet_keys_free(sender.keys);
    }
}

/* TS 102 225 4.1, rule 4. */
TEST(an_error_may_come_unsecured_or_with_a_blank_checksum)
{
    const struct known_exchange known = known_exchange(KNOWN_3DES_CIPHERED);
    struct sender sender = sender_of(&known, 0x19);
    const char *const packets[] = {
        "027100 000B 0A B00010 0000000000 00 0A",
        "027100 000B 0A B00010 1122334455 00 0A",
        "027100 000C 0A B00010 0000000000 01 0A 00",
        "027100 0013 12 B00010 0000000001 00 0A 0000000000000000",
        "027100 0014 12 B00010 0000000001 01 0A 0000000000000000 00",
    };
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        CU_ASSERT(receive(&sender, hex(packets[i])));
        ASSERT_NUMBER(sender.opened.tar, 0xB00010);
        ASSERT_NUMBER(sender.opened.status, PACKET_SECURITY_INSUFFICIENT);
        ASSERT_NUMBER(sender.opened.data.length, 0);
        CU_ASSERT(sender.opened.unprotected);
    }
    packet_keys_free(sender.keys);
}

/* The data lengths make some of the unciphered packets look like whole blocks. */
static void check_protection(const struct known_exchange *known, uint8_t asked, uint8_t applied)
{
    struct sender sender = sender_of(known, asked);
    const struct span data = hex("0102030405060708090A0B0C0D0E0F");
    for (size_t length = 0; length <= data.length; length++) {
        struct response_packet response = {.counter = 1, .data = span_first(data, length)};
        ASSERT_NUMBER(receive_from(&sender, &known->set, applied, &response), applied == asked);
        if (applied != asked) {
            ASSERT_CONTAINS(sender.error.message, "reports success without");
        }
        response.status = PACKET_COUNTER_LOW;
        CU_ASSERT(receive_from(&sender, &known->set, applied, &response));
        ASSERT_NUMBER(sender.opened.status, PACKET_COUNTER_LOW);
        ASSERT_BYTES(sender.opened.data, response.data);
        ASSERT_NUMBER(sender.opened.unprotected, applied != asked);
    }
    packet_keys_free(sender.keys);
}

TEST(an_error_may_lack_any_part_of_the_protection_but_a_success_none)
{
    const uint8_t protections[] = {0, SPI2_CC, SPI2_CIPHERED, SPI2_CC | SPI2_CIPHERED};
    for (enum known_name name = KNOWN_3DES_CIPHERED; name < KNOWN_COUNT; name++) {
        const struct known_exchange known = known_exchange(name);
        for (size_t asked = 0; asked < COUNT_OF(protections); asked++) {
            for (size_t applied = 0; applied < COUNT_OF(protections); applied++) {
                if ((protections[applied] & ~protections[asked]) == 0) {
                    check_protection(&known, protections[asked], protections[applied]);
                }
            }
        }
    }
}

TEST(a_response_under_other_keys_is_refused_with_the_likely_cause)
{
    const struct known_exchange known = known_exchange(KNOWN_AES_CIPHERED);
    struct sender sender = sender_of(&known, 0x19);
    const struct response_packet response = {.counter = 1, .status = PACKET_CHECKSUM_WRONG};
    struct key_set other = known.set;
    other.kid.bytes[0] ^= 1;
    CU_ASSERT_FALSE(receive_from(&sender, &other, 0x19, &response));
    ASSERT_CONTAINS(sender.error.message, "checksum is wrong");

    other = known.set;
    other.mac = CHECKSUM_AES_CMAC4;
    CU_ASSERT_FALSE(receive_from(&sender, &other, 0x19, &response));
    ASSERT_CONTAINS(sender.error.message, "checksum of 4 bytes instead of 8");

    other.kic.bytes[0] ^= 1;
    sender.command.spi2 = 0x11;
    CU_ASSERT_FALSE(receive_from(&sender, &other, 0x11, &response));
    ASSERT_CONTAINS(sender.error.message, "KIc key may be wrong");
    packet_keys_free(sender.keys);
}

/* Among so many counters, some give a ciphertext whose PCNTR looks plausible. */
TEST(a_response_under_a_cipher_that_the_keys_lack_is_never_read_as_a_plain_error)
{
    const struct key_set card = known_exchange(KNOWN_3DES_CIPHERED).set;
    const struct known_exchange aes = known_exchange(KNOWN_AES_CIPHERED);
    struct sender senders[] = {sender_of(&aes, 0x11), {.command.spi2 = 0x11}};
    const struct span data = hex("0102030405060708090A0B0C0D0E0F1011");
    for (size_t i = 0; i < COUNT_OF(senders); i++) {
        size_t accepted = 0;
        for (uint64_t counter = 1; counter <= 200; counter++) {
            senders[i].command.counter = counter;
            const struct response_packet response = {.counter = counter, .data = data};
            accepted += receive_from(&senders[i], &card, 0x11, &response) ? 1 : 0;
        }
        ASSERT_NUMBER(accepted, 0);
        packet_keys_free(senders[i].keys);
    }
}

TEST(a_malformed_response_is_refused_with_the_cause)
{
    const struct {
        const char *packet;
        const char *cause;
    } refused[] = {
        {"000B 0A B00010 0000000000 00 00", "does not start with 02 71 00"},
        {"027100 000C 0A B00010 0000000000 00 00", "do not fit its 16 bytes"},
        {"027100 000B 09 B00010 0000000000 00 00", "do not fit its 16 bytes"},
        {"027100 000C 0A B00010 0000000000 02 00 AA", "2 bytes of padding, but has only 1"},
        {"027100 000D 0C B00010 0000000000 00 00 AABB", "checksum of 2 bytes instead of 0"},
    };
    struct sender sender = {.command.spi2 = SPI2_RECEIPT_ALWAYS};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        CU_ASSERT_FALSE(receive(&sender, hex(refused[i].packet)));
        ASSERT_CONTAINS(sender.error.message, refused[i].cause);
    }
}

TEST(a_response_without_room_is_refused)
{
    const struct command_header command = {.spi2 = SPI2_RECEIPT_ALWAYS};
    uint8_t storage[15];
    struct builder clear = BUILDER_OF_ARRAY(storage);
    struct response_packet opened;
    struct error error = {""};
    CU_ASSERT_FALSE(response_packet_open(
        NULL, &command, hex("027100 000B 0A B00010 0000000000 00 00"), &clear, &opened, &error));
    ASSERT_CONTAINS(error.message, "no room for a response packet of 16 bytes");
}

TEST(every_response_status_has_a_name)
{
    CU_ASSERT_STRING_EQUAL(packet_status_name(0x02), "counter low");
    CU_ASSERT_STRING_EQUAL(packet_status_name(0x0A), "insufficient security level");
    for (unsigned status = 0; status <= UINT8_MAX; status++) {
        CU_ASSERT_PTR_NOT_NULL(packet_status_name((uint8_t)status));
    }
}

static bool is_refused(struct span damaged, void *context)
{
    struct sender *sender = context;
    return !receive(sender, damaged) && sender->error.message[0] != '\0';
}

TEST(no_damaged_response_with_a_checksum_is_accepted)
{
    for (enum known_name name = 0; name < KNOWN_COUNT; name++) {
        const struct known_exchange known = known_exchange(name);
        struct sender sender = sender_of(&known, known.header.spi2);
        CU_ASSERT(holds_for_damage(known.response, is_refused, &sender));
        packet_keys_free(sender.keys);
    }
}

static bool is_no_success(struct span damaged, void *context)
{
    struct sender *sender = context;
    return !receive(sender, damaged) ||
           (sender->opened.status != PACKET_OK && sender->opened.unprotected &&
            lies_within(sender->opened.data, SPAN_OF_ARRAY(sender->clear)));
}

TEST(no_damage_turns_an_unsecured_error_into_a_success)
{
    const struct known_exchange known = known_exchange(KNOWN_3DES_CIPHERED);
    struct sender sender = sender_of(&known, 0x19);
    CU_ASSERT(holds_for_damage(hex("027100 0014 0A 000000 0000000000 00 06 000000000000000000"),
                               is_no_success, &sender));
    packet_keys_free(sender.keys);
}
