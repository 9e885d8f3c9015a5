package io.dhuff.internal.alphabet;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * The fallback for peers that share no codebook: common pieces of English and JSON, with estimated weights.
 *
 * <p>It is part of the protocol. Peers assume that theirs are the same, so nothing here may ever change.
 */
public final class BuiltInAlphabet {
    // Each line is a weight, then phrases between bars. A phrase listed twice, or also in build(), adds up.
    private static final String PHRASES = """
            2048| |e|s|t|a|
            1536|i|o|d|n|r|l|c|m|p|.|,|":"|","|":|,"| the|
            1024|u|y|g|h|f|b|w|-|"|0|1|in|er|ing|ed|es|on|re| a| to| of| and|
            768|k|v|:|/|_|2|3|4|5|6|7|8|9|an|ar|al|at|en|or|it|is|st|le|te|ti| in| s| c| p|
            512|x|{"|}|"}|as|ce|ch|co|de|el|et|ic|il|li|lo|ly|me|nd|ne|nt|ol|ou|ra|ri|ro|se|ta|th|ur|ve|
            512| b| d| f| m| t| w| is| for| that| re|": "|", "|": |, "|
            384|A|C|E|I|S|T|=|'|ac|ad|am|ay|ca|ck|di|ea|ge|ha|he|ho|id|la|ll|ma|mo|ow|pe|ss|ul|un|us|ut|
            384|ent|ion|tion|ter|ate| e| g| h| l| n| i| o| r| on| it| be| with| you| as| was| I|
            256|B|D|M|N|O|P|R|L|F|j|z|(|)|[|]|ab|ag|ai|ap|be|bo|ci|ct|da|do|ec|ee|em|fi|hi|ie|ig|im|ir|
            256|ke|mi|na|ni|no|oo|op|ot|pa|po|pr|rt|sh|si|so|to|tr|ts|ty|um|ation|ers|est|ment|ver|
            256| are| at| by| con| de| from| have| he| not| or| this| we| an| st| pro| com|. The|. |":{"|},{"|
            192|G|H|U|W|?|;|av|ba|bu|cu|ex|fe|ff|fo|go|gr|if|iv|mp|ng|nc|oc|od|om|os|pl|qu|sp|su|ub|ue|up|vi|wa|we|
            192|able|age|all|and|ant|ess|ight|ity|ive|one|ore|ort|our|out|per|ther|ure|ame|ine|ist|'s|
            192| all| but| can| do| ex| had| has| his| me| my| one| so| they| un| wh| will| ch| sh| v| u|
            192|true|false|null|":true|":false|":null|":[|":["|":[{"|],"|},"|"},{"|"},"|"],"|}}|]}|id":|00|000|
            128|J|K|V|Y|q|{|&|+|!|*|ance|ence|ast|ble|con|end|ect|ies|ill|ind|ite|ous|ould|ound|ough|res|ted|ase|
            128| about| been| her| how| if| more| no| out| she| their| there| time| up| were| what| when| which|
            128| who| would| your| go| new| get| like| some| any| our| us| k| y| "| (|The|n't|
            128|{"id":|type":"|name":"|time|data|value|status|message|user|":0|":1|0.|.0|202|http|://|.com|
            96|Q|X|Z|<|>|#|$|%|@|\\|{"type":"|name|type|text|code|date|count|error|event|key|url|version|
            96| also| could| into| just| know| make| need| now| only| other| over| than| them| then| these|
            96| after| back| because| day| first| good| him| its| may| most| people| said| see| should|
            96| use| very| want| way| well| where| work| year| does| please| tell| take| think|  |    |
            64|timestamp":|created|updated|_at":"|_id":"|Id":"|Z"|T00:|:00|https://|www.|result|request|response|
            64|content|title|description|source|price|size|level|method|params|items|state|action|session|
            64|number|address|email|total|index|token|path|host|port|info|list|length|success|application/json|
            """;

    private static final Alphabet INSTANCE = build();

    private BuiltInAlphabet() {}

    public static Alphabet get() {
        return INSTANCE;
    }

    private static Alphabet build() {
        record Entry(String phrase, long weight) {}
        List<Entry> entries = new ArrayList<>();
        for (String line : PHRASES.split("\n", 0)) {
            String[] fields = line.split("\\|", 0);
            for (int i = 1; i < fields.length; i++) {
                entries.add(new Entry(fields[i], Long.parseLong(fields[0])));
            }
        }
        for (char value = 0; value < Alphabet.BYTE_SYMBOLS; value++) {
            entries.add(new Entry(String.valueOf(value), value >= ' ' ? 24 : 12));
        }
        for (int pair = 100; pair < 200; pair++) {
            entries.add(new Entry(Integer.toString(pair).substring(1), 128));
        }
        entries.add(new Entry("\n", 512));
        entries.add(new Entry("\r\n", 128));
        entries.add(new Entry("\r", 64));
        entries.add(new Entry("\t", 96));
        entries.add(new Entry("|", 48));
        entries.add(new Entry("\0", 128));
        return Alphabet.of(
                entries.stream()
                        .map(entry -> entry.phrase().getBytes(StandardCharsets.ISO_8859_1))
                        .toArray(byte[][]::new),
                entries.stream().mapToLong(Entry::weight).toArray());
    }
}
