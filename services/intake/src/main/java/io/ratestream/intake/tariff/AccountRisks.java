package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.FileSettings;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.AccountModifier;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.RowCounts;
import io.ratestream.intake.files.TableFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Matches each row of a file of risks to its account's modifier, in the output of {@code modifiers}. */
public final class AccountRisks {
    private static final String ACCOUNT = "account";

    private record Key(String coverage, String account) {}

    private final Map<Key, AccountModifier> modifiers = new HashMap<>();
    private final Column accounts;

    /**
     * Reads the modifiers, and finds the risks' accounts.
     *
     * @param plan whose account column, or else its policy column, serves if the risks have none called {@code account}
     */
    public AccountRisks(Path modifiersFile, TableFile risks, @Nullable Plan plan, Consumer<String> warnings) {
        accounts = risks.findColumn(ACCOUNT)
                .or(() -> plansAccount(risks, plan))
                .orElseThrow(() -> new BadInputException(
                        risks.name() + ": --modifiers needs a column called account, or a --plan that names one"));
        RowCounts counts = read(modifiersFile);
        counts.warnings().forEach(warnings);
    }

    private static Optional<Column> plansAccount(TableFile risks, @Nullable Plan plan) {
        return Optional.ofNullable(plan)
                .map(one -> one.columns().exposures())
                .map(columns -> columns.getOrDefault(Columns.Field.ACCOUNT, columns.get(Columns.Field.POLICY)))
                .filter(names -> names.size() == 1)
                .flatMap(names -> risks.findColumn(names.get(0)));
    }

    private RowCounts read(Path path) {
        List<String> headings = List.of(ACCOUNT, "coverage", "modifier", "severityModifier");
        TableFile file = TableFile.open(path, FileSettings.DETECT, headings);
        List<Column> columns = headings.stream().map(file::column).toList();
        return file.forEach(row -> {
            Key key = new Key(name(row, columns.get(1)), name(row, columns.get(0)));
            // A price depends on nothing else of the modifier.
            AccountModifier modifier = new AccountModifier();
            modifier.setCoverage(key.coverage());
            modifier.setModifier(ratio(row, columns.get(2)));
            modifier.setSeverityModifier(ratio(row, columns.get(3)));
            if (modifiers.put(key, modifier) != null) {
                throw row.bad(columns.get(0), "an earlier line has this account and coverage");
            }
        });
    }

    /**
     * Null for new business, whose cell is empty. An unknown account is a bad row, since a mistyped id must not be given
     * the tariff's price.
     */
    public @Nullable AccountModifier find(Row row, String coverage) {
        if (row.cell(accounts).isEmpty()) {
            return null;
        }
        AccountModifier modifier = modifiers.get(new Key(coverage, name(row, accounts)));
        if (modifier == null) {
            throw row.bad(
                    accounts,
                    "this account has no modifier under the coverage " + Spelling.quote(coverage)
                            + ". Leave the cell empty for new business.");
        }
        return modifier;
    }

    private static String name(Row row, Column column) {
        return Cells.unguarded(row.id(column));
    }

    private static double ratio(Row row, Column column) {
        double value = row.number(column);
        if (value <= 0) {
            throw row.bad(column, "a modifier must be above 0");
        }
        return value;
    }
}
