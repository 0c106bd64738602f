const basket = document.querySelector('#basket');

for (const button of document.querySelectorAll('.products button')) {
  button.addEventListener('click', () => {
    basket.textContent = Number(basket.textContent) + 1;
    // These exist only once their scripts have consent.
    window.confetti?.();
    window.track?.(`add_${button.value}`);
  });
}

// The sign-in only sets a cookie. Nothing tells Dperms: its watcher notices.
const customer = document.querySelector('#customer');
customer.addEventListener('change', () =>
  fetch(`/session?customer=${customer.value}`, { method: 'POST' }),
);
window.Dperms ||= [];
Dperms.push(['identities', (found) => (customer.value = found.customer ?? '')]);
addEventListener('Dperms:identities', ({ detail }) => (customer.value = detail.customer ?? ''));
