package io.ratestream.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TransientFailuresTest {
    @ParameterizedTest
    @EnumSource(
            names = {
                "REQUEST_TIMED_OUT",
                "NOT_ENOUGH_REPLICAS",
                "INVALID_TXN_STATE",
                "PRODUCER_FENCED",
                "INVALID_PRODUCER_EPOCH",
                "INVALID_PRODUCER_ID_MAPPING",
                "UNKNOWN_PRODUCER_ID",
                "OUT_OF_ORDER_SEQUENCE_NUMBER",
                "TRANSACTION_ABORTABLE",
                "ILLEGAL_GENERATION",
                "UNKNOWN_MEMBER_ID"
            })
    void anOutageOrALostTransactionPasses(Errors answer) {
        assertThat(TransientFailures.includes(wrapped(answer))).isTrue();
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "FENCED_INSTANCE_ID",
                "TOPIC_AUTHORIZATION_FAILED",
                "TRANSACTIONAL_ID_AUTHORIZATION_FAILED",
                "SASL_AUTHENTICATION_FAILED",
                "MESSAGE_TOO_LARGE"
            })
    void aWrongSettingWouldComeBack(Errors answer) {
        assertThat(TransientFailures.includes(wrapped(answer))).isFalse();
    }

    @Test
    void aProducerWhoseLastCallTimedOutIsReplaced() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Producer<byte[], byte[]> producer = new KafkaProducer<>(
                    Map.of(
                            "bootstrap.servers",
                            "127.0.0.1:" + silent.getLocalPort(),
                            "transactional.id",
                            "t",
                            "max.block.ms",
                            1),
                    new ByteArraySerializer(),
                    new ByteArraySerializer());
            try {
                assertThatThrownBy(producer::initTransactions).isInstanceOf(TimeoutException.class);
                assertThatThrownBy(producer::beginTransaction)
                        .isInstanceOf(IllegalStateException.class)
                        .matches(refusal -> TransientFailures.includes(new StreamsException(refusal)));
            } finally {
                producer.close(Duration.ZERO);
            }
        }
    }

    @Test
    void anAnswerThatComesInWordsAloneCountsAsThatAnswer() {
        assertThat(List.of(
                        Errors.COORDINATOR_LOAD_IN_PROGRESS,
                        Errors.INVALID_PRODUCER_ID_MAPPING,
                        Errors.FENCED_INSTANCE_ID,
                        Errors.GROUP_AUTHORIZATION_FAILED))
                .map(answer -> TransientFailures.includes(new StreamsException(
                        new KafkaException("Unexpected error from SyncGroup: " + answer.message()))))
                .containsExactly(true, true, false, false);
    }

    @Test
    void aFaultOfOurOwnWouldComeBack() {
        assertThat(TransientFailures.includes(new StreamsException(new IllegalStateException())))
                .isFalse();
    }

    private static Throwable wrapped(Errors answer) {
        return new StreamsException(new KafkaException(answer.exception()));
    }
}
