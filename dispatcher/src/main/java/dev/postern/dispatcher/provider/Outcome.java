package dev.postern.dispatcher.provider;

import java.time.Duration;

/** What became of a submission, for one recipient. */
public sealed interface Outcome {

    /** The other side's words, or ours if it had none. Shown in the timeline, so never a credential. */
    String reply();

    /** The same outcome for a further message of the same request. */
    default Outcome echoed() {
        return this;
    }

    /** The provider took it. */
    record Accepted(String reply) implements Outcome {}

    /** Final: another provider would be refused as well. */
    record Refused(Reason reason, String reply) implements Outcome {

        /** What was wrong. */
        public enum Reason {
            /** The mailbox does not exist: a hard bounce. */
            UNKNOWN_MAILBOX,
            /** The recipient's side will not take it for another reason: a soft bounce. */
            RECIPIENT,
            /** The message itself: a failure. */
            MESSAGE
        }
    }

    /** The recipient's side asks us to come back later. */
    record Deferred(String reply) implements Outcome {}

    /** The provider asks us to send it nothing for a while. */
    record Throttled(Duration pause, String reply) implements Outcome {}

    /** The provider is well but cannot carry this message, as a relay without SMTPUTF8. Another may. */
    record Unsupported(String reply) implements Outcome {}

    /** What counts against the provider's breaker, once for each request. */
    sealed interface Failure extends Outcome {

        /** Whether another message of the same request already stands for it. */
        boolean echo();
    }

    /** The provider failed, and surely did not take the message. */
    record Fault(String reply, boolean echo) implements Failure {

        public Fault(String reply) {
            this(reply, false);
        }

        @Override
        public Fault echoed() {
            return new Fault(reply, true);
        }
    }

    /** The message was written whole and no usable answer came. It may have been sent. */
    record Unknown(String reply, boolean echo) implements Failure {

        public Unknown(String reply) {
            this(reply, false);
        }

        @Override
        public Unknown echoed() {
            return new Unknown(reply, true);
        }
    }
}
