package io.ratestream.api.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokensTest {
    private static final String TOKEN = "0123456789abcdef";

    @Test
    void aFileSavedOnWindowsIsRead() {
        List<String> secrets = new ArrayList<>();
        Tokens tokens =
                Tokens.parse("\uFEFF# teams\r\n\r\n claims\tread,write  " + TOKEN + " \r\n", "tokens", secrets::add);
        assertThat(tokens.holder(TOKEN)).hasValue(new Tokens.Holder("claims", Set.of(Scope.READ, Scope.WRITE)));
        assertThat(tokens.holder(TOKEN + "0")).isEmpty();
        assertThat(secrets).containsExactly(TOKEN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "TOKEN|line 1: expected three words",
                "a read short|line 1: a token is 16",
                "a TOKEN TOKEN|line 1: the second word lists scopes",
                "a read TOKEN;b write TOKEN|line 2: an earlier line has the same token",
                "';# nothing'|has no tokens"
            })
    void aMistakeNamesItsLineAndNeverTheToken(String text, String message) {
        assertThatThrownBy(() -> Tokens.parse(text.replace("TOKEN", TOKEN).replace(';', '\n'), "tokens", secret -> {}))
                .hasMessageContaining(message)
                .hasMessageNotContaining(TOKEN);
    }
}
