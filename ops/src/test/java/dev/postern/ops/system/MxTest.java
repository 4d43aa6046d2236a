package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.dispatcher.mx.DnsServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MxTest {

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final Relay relay = new Relay();

    @AutoClose
    private final DnsServer dns = new DnsServer();

    @Test
    void companiesHostedAtGoogleShareItsLimitWhileAnotherFlows() {
        dns.zone.put("first.example", List.of("1 smtp.google.com"));
        dns.zone.put("second.example", List.of("10 backup.second.example", "1 aspmx.l.google.com"));
        dns.zone.put("third.example", List.of("10 mx.third.example"));
        Api api = start();
        api.awaitStatus(api.send("kim@first.example"), "sent");

        String held = api.send("kim@second.example");
        Api.eventually().until(() -> dns.asked.contains("second.example"));
        api.sendMany(50, "third.example");
        api.awaitTotals("", Map.of("sent", 51));
        api.awaitStatus(api.send("last@third.example"), "sent");

        assertThat(relay.to("third.example")).hasSize(51);
        assertThat(relay.ids()).doesNotContain(held);
    }

    @Test
    void mailFlowsWhileDnsIsSilent() {
        dns.ignores = domain -> true;
        Api api = start();

        for (int i = 0; i < 10; i++) {
            api.sendMany(5, "company" + i + ".example");
        }

        api.awaitTotals("", Map.of("sent", 50));
        assertThat(relay.ids()).hasSize(50).doesNotHaveDuplicates();
        assertThat(dns.asked).isNotEmpty();
    }

    private Api start() {
        return site.start("""
                providers: [%s]
                domains: { google: { rate: 1/h } }
                group_by_mx: { dns_server: 127.0.0.1:%d }
                """, relay.provider("relay", ""), dns.address().getPort());
    }
}
